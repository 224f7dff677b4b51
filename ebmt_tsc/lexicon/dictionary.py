"""Looking a word up in the word table."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.languages import records
from ebmt_tsc.lexicon.vocabulary import UNKNOWN, Vocabulary
from ebmt_tsc.lexicon.word_table import NULL, Row
from ebmt_tsc.lexicon.wordnet import load_wordnet, part_of_speech

_MOST_CHOICES = 5
_LEAST_SHARE_OF_BEST = 0.1
_LEAST_NULL_LINKS = 5


class Choice(NamedTuple):
    """A word's own translation; no words at all for one that usually goes untranslated."""

    words: tuple[str, ...]
    probability: float


@dataclass(frozen=True)
class WordRows:
    """The word table by source word number. A target of `UNKNOWN` is the null word."""

    start: NDArray[np.int32]
    target: NDArray[np.int32]
    probability: NDArray[np.float32]
    links: NDArray[np.int32]

    def probabilities(
        self, sources: NDArray[np.int32], targets: NDArray[np.int32] | int
    ) -> NDArray[np.float32]:
        """Return p(target | source) for each pair of word numbers; 0 where it is not listed."""
        listed, order = self._sorted
        keys = (sources.astype(np.int64) << 32) + targets + 1
        at = np.minimum(listed.searchsorted(keys), len(listed) - 1)
        return np.where(listed[at] == keys, self.probability[order[at]], np.float32(0))

    @cached_property
    def _sorted(self) -> tuple[NDArray[np.int64], NDArray[np.intp]]:
        sources = np.repeat(np.arange(len(self.start) - 1, dtype=np.int64), np.diff(self.start))
        keys = (sources << 32) + self.target + 1
        order = np.argsort(keys)
        return keys[order], order


def make_word_rows(rows: Iterable[Row], sources: Vocabulary, targets: Vocabulary) -> WordRows:
    """Number the rows, adding the dictionary's own words and phrases to the vocabularies."""
    numbers, probabilities, named = array("i"), array("f"), Vocabulary([NULL])
    for row in rows:
        numbers.extend((sources.add(row.source), named.add(row.target), row.links))
        probabilities.append(row.probability)
    for phrase in (name for name in named.words if " " in name):
        for word in phrase.split(" "):
            targets.add(word)
    number_of = np.array([UNKNOWN, *map(targets.add, named.words[1:])], np.int32)
    source, target, links = np.frombuffer(numbers, np.int32).reshape(-1, 3).T
    order = np.argsort(source, kind="stable")
    return WordRows(
        np.searchsorted(source[order], np.arange(len(sources) + 1)).astype(np.int32),
        number_of[target[order]],
        np.frombuffer(probabilities, np.float32)[order],
        links[order],
    )


class Dictionary:
    """The likely translations of single words."""

    def __init__(
        self, rows: WordRows, sources: Vocabulary, targets: Vocabulary, language: str
    ) -> None:
        self._rows = rows
        self._sources = sources
        self._targets = targets
        self._english = records.language(language).has_resources
        self.choices = lru_cache(maxsize=1 << 14)(self._choices)
        self.listed = lru_cache(maxsize=1 << 14)(self._listed)

    def _choices(self, word: str, tag: str) -> tuple[Choice, ...]:
        """Return a lower-case word's translations, the likeliest first, or else its lemma's."""
        if (found := self.listed(word)) or not self._english:
            return found
        lemmas = load_wordnet().lemmas(word, part_of_speech(tag) + "nvar")
        return next(filter(None, map(self.listed, lemmas)), ())

    def _listed(self, word: str) -> tuple[Choice, ...]:
        """Null is offered only where it is the likeliest and well attested.

        A language model prefers saying nothing to any word, so it would drop every word it could.
        """
        if (number := self._sources.get(word)) == UNKNOWN:
            return ()
        rows = self._rows
        choices: list[Choice] = []
        for row in range(rows.start[number], rows.start[number + 1])[:_MOST_CHOICES]:
            target, probability = int(rows.target[row]), float(rows.probability[row])
            if choices and probability < _LEAST_SHARE_OF_BEST * choices[0].probability:
                break
            if target != UNKNOWN:
                choices.append(Choice(tuple(self._targets.words[target].split(" ")), probability))
            elif not choices and rows.links[row] >= _LEAST_NULL_LINKS:
                choices.append(Choice((), probability))
        return tuple(choices)
