"""WordSim between any word and the words of the examples, for the engines that are in Python."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.lin import Lin
from ebmt_tsc.lexicon.profiles import Profiles, make_profiles
from ebmt_tsc.lexicon.vocabulary import Vocabulary


class Similarity:
    """Remembers the last few hundred words' rows."""

    def __init__(self, profiles: Profiles, vocabulary: Vocabulary) -> None:
        self._lin, self._known = Lin(profiles), len(profiles.start) - 1
        self._vocabulary = vocabulary
        self.to_every_word = lru_cache(maxsize=512)(self._to_every_word)

    def between(self, word: str, tag: str, other: str) -> float:
        """Return the similarity of `word`, tagged `tag`, to any English word."""
        if 0 <= (number := self._vocabulary.get(other)) < self._known:
            return self._lin.between(word, tag, self._vocabulary.get(word), number)
        return _similarity_to(other).between(word, tag, other)

    def _to_every_word(self, word: str, tag: str) -> NDArray[np.float32]:
        """Return the similarity of `word`, tagged `tag`, to each word that has a profile."""
        return self._lin.to_every_word(word, tag, self._vocabulary.get(word))


@lru_cache(maxsize=1 << 12)
def _similarity_to(word: str) -> Similarity:
    return Similarity(make_profiles([word], "en"), Vocabulary([word]))
