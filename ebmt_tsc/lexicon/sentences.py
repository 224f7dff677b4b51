"""Sentences as two flat arrays, which take a twentieth of the memory of lists of strings."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Sentences(NamedTuple):
    """Sentence n is the word numbers `word[start[n]:start[n + 1]]`."""

    start: NDArray[np.int32]
    word: NDArray[np.int32]

    def between(self, first: int, end: int) -> Sentences:
        """Return the sentences from `first` up to `end`."""
        start = self.start[first : end + 1]
        return Sentences(start - start[0], self.word[start[0] : start[-1]])


def numbered(sentences: Iterable[Sequence[str]], number_of: Callable[[str], int]) -> Sentences:
    """Lay out `sentences`, reading them once."""
    start, word = array("i", [0]), array("i")
    for words in sentences:
        word.extend(map(number_of, words))
        start.append(len(word))
    return Sentences(np.frombuffer(start, np.int32), np.frombuffer(word, np.int32))
