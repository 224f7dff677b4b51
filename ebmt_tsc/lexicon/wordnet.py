"""The shipped WordNet table: lemmas, senses, hypernyms and information content."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

WORDNET_TABLE = Path(__file__).parent.parent / "data" / "wordnet" / "wordnet.npz"

_ENDINGS = {
    "n": "s: ses:s ves:f xes:x zes:z ches:ch shes:sh men:man ies:y",
    "v": "s: ies:y es:e es: ed:e ed: ing:e ing:",
    "a": "er: est: er:e est:e",
    "r": "",
}
_DETACHMENTS = {pos: [rule.split(":") for rule in rules.split()] for pos, rules in _ENDINGS.items()}
_TAG_PREFIXES = {"NN": "n", "NO": "n", "PROPN": "n", "VB": "v", "VE": "v", "JJ": "a", "RB": "r"}


@lru_cache(maxsize=1 << 10)
def part_of_speech(tag: str) -> str:
    """Return WordNet's letter for a Penn or universal tag; empty for a function word's."""
    return _TAG_PREFIXES.get(tag) or _TAG_PREFIXES.get(tag[:2], "")


@dataclass(frozen=True)
class WordNet:
    """Flat arrays. Keys are sorted and look like `n:dog`; a `*_start` array delimits its lists.

    Only nouns and verbs have senses here, since only they form hierarchies.
    """

    lemma_keys: NDArray[np.bytes_]
    sense_start: NDArray[np.int32]
    senses: NDArray[np.int32]
    irregular_keys: NDArray[np.bytes_]
    irregular_lemmas: NDArray[np.bytes_]
    hypernym_start: NDArray[np.int32]
    hypernyms: NDArray[np.int32]
    information: NDArray[np.float32]
    """-ln p(concept), where a concept's count includes those of all that it subsumes."""

    def lemmas(self, word: str, parts_of_speech: str = "nvar") -> list[str]:
        """Return the dictionary forms of a lower-case word, itself included if it is one."""
        return list(
            dict.fromkeys(form for pos in parts_of_speech for form in self._forms(word, pos))
        )

    def concepts(self, word: str, pos: str) -> list[int]:
        """Return the concepts that a lower-case word can mean as a noun (`n`) or a verb (`v`)."""
        rows = self._forms(word, pos).values()
        return [
            c
            for r in rows
            for c in self.senses[self.sense_start[r] : self.sense_start[r + 1]].tolist()
        ]

    def parents(self, concept: int) -> list[int]:
        """Return a concept's direct hypernyms."""
        start = self.hypernym_start.data
        return self.hypernyms.data[start[concept] : start[concept + 1]].tolist()

    def _forms(self, word: str, pos: str) -> dict[str, int]:
        forms = [
            self.irregular_lemmas[row].decode() for row in _rows(self.irregular_keys, pos, word)
        ] or [word[: -len(old)] + new for old, new in _DETACHMENTS[pos] if word.endswith(old)]
        return {form: row for form in (word, *forms) for row in _rows(self.lemma_keys, pos, form)}


@cache
def load_wordnet(path: Path = WORDNET_TABLE) -> WordNet:
    """Return the table, read once."""
    with np.load(path) as arrays:
        return WordNet(**arrays)


def _rows(keys: NDArray[np.bytes_], pos: str, word: str) -> range:
    key = f"{pos}:{word}".encode(errors="replace")
    if len(key) > keys.itemsize:
        return range(0)
    typed = np.array(key, keys.dtype)
    return range(keys.searchsorted(typed), keys.searchsorted(typed, "right"))
