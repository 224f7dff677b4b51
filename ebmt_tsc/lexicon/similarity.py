"""Lin's similarity between words (Liu et al. 2005, equation 3).

Two words are as similar as their most similar senses. For a common ancestor C0, the best senses
are the least informative ones below it, so a word reduces to its *profile*: for each ancestor of
any of its senses, the information of that ancestor and of that least informative sense.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.languages import records
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lexicon.wordnet import load_wordnet, part_of_speech

FLOOR = 0.01
"""The similarity of unrelated words and of function words; zero would be fatal in a product."""

Profile = dict[int, tuple[float, float]]
"""Keys ascend, and are twice the concept's number, plus one for a verb's."""


@dataclass(frozen=True)
class Profiles:
    """The profiles of a vocabulary's first words, one after another."""

    start: NDArray[np.int32]
    ancestor: NDArray[np.int32]
    ancestor_information: NDArray[np.float32]
    sense_information: NDArray[np.float32]


@lru_cache(maxsize=1 << 12)
def profile(word: str, parts_of_speech: str) -> Profile:
    """Return the profile of a lower-case word as a noun (`n`), a verb (`v`) or either."""
    wordnet = load_wordnet()
    found: Profile = {}
    for pos in parts_of_speech:
        senses = {sense: wordnet.information.item(sense) for sense in wordnet.concepts(word, pos)}
        for sense in sorted(senses, key=senses.__getitem__):
            for ancestor, information in _ancestors(sense):
                found.setdefault(2 * ancestor + (pos == "v"), (information, senses[sense]))
    return dict(sorted(found.items()))


def make_profiles(words: Sequence[str], language: str) -> Profiles:
    """Return the profiles of `words`; empty ones unless they are English."""
    each = [
        profile(word, "nv") if records.language(language).has_resources else {} for word in words
    ]
    values = np.array([pair for one in each for pair in one.values()], np.float32).reshape(-1, 2)
    return Profiles(
        np.cumsum([0, *map(len, each)], dtype=np.int32),
        np.array([key for one in each for key in one], np.int32),
        values[:, 0].copy(),
        values[:, 1].copy(),
    )


class Similarity:
    """WordSim between any input word and the words of the examples."""

    def __init__(self, profiles: Profiles, vocabulary: Vocabulary) -> None:
        self._profiles = profiles
        self._vocabulary = vocabulary
        self.to_every_word = lru_cache(maxsize=512)(self._to_every_word)

    def between(self, word: str, tag: str, other: str) -> float:
        """Return the similarity of `word`, tagged `tag`, to any English word."""
        if 0 <= (number := self._vocabulary.get(other)) < len(self._profiles.start) - 1:
            return self.to_every_word(word, tag).item(number)
        return _similarity_to(other).between(word, tag, other)

    def _to_every_word(self, word: str, tag: str) -> NDArray[np.float32]:
        """Return the similarity of `word`, tagged `tag`, to each word that has a profile."""
        row = np.full(len(self._profiles.start) - 1, FLOOR, np.float32)
        pos = part_of_speech(tag)
        if pos in ("n", "v") and len(self._profiles.ancestor):
            ancestors, words, senses = self._by_ancestor
            for key, (shared, own) in profile(word, pos).items():
                below = slice(*ancestors.searchsorted(np.array([key, key + 1], np.int32)))
                row[words[below]] = np.maximum(
                    row[words[below]], 2 * shared / (own + senses[below])
                )
        if 0 <= (number := self._vocabulary.get(word)) < len(row):
            row[number] = 1
        return row

    @cached_property
    def _by_ancestor(self) -> tuple[NDArray[np.int32], NDArray[np.int64], NDArray[np.float32]]:
        profiles = self._profiles
        order = np.argsort(profiles.ancestor, kind="stable")
        words = np.repeat(np.arange(len(profiles.start) - 1), np.diff(profiles.start))
        return profiles.ancestor[order], words[order], profiles.sense_information[order]


@lru_cache(maxsize=1 << 12)
def _similarity_to(word: str) -> Similarity:
    return Similarity(make_profiles([word], "en"), Vocabulary([word]))


@lru_cache(maxsize=1 << 16)
def _ancestors(concept: int) -> tuple[tuple[int, float], ...]:
    """Return `concept` and all above it that are informative, each with its information."""
    wordnet = load_wordnet()
    seen, unvisited = {concept: None}, [concept]
    while unvisited:  # WordNet 3.0 has a cycle among its verbs, so this cannot simply recurse
        new = [parent for parent in wordnet.parents(unvisited.pop()) if parent not in seen]
        seen.update(dict.fromkeys(new))
        unvisited += new
    informations = map(wordnet.information.item, seen)
    return tuple((c, value) for c, value in zip(seen, informations, strict=True) if value > 0)
