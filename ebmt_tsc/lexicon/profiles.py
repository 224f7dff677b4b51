"""What Lin's similarity needs to know of a word.

Two words are as similar as their most similar senses. For a common ancestor C0, the best senses
are the least informative ones below it, so a word reduces to its *profile*: for each ancestor of
any of its senses, the information of that ancestor and of that least informative sense.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.languages import records
from ebmt_tsc.lexicon.wordnet import load_wordnet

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
