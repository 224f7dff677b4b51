"""Sentences as two flat arrays, which take a twentieth of the memory of lists of strings."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

_T = TypeVar("_T", bound=Hashable)


class Sentences(NamedTuple):
    """Sentence n is the word numbers `word[start[n]:start[n + 1]]`."""

    start: NDArray[np.int32]
    word: NDArray[np.int32]

    def between(self, first: int, end: int) -> Sentences:
        """Return the sentences from `first` up to `end`."""
        start = self.start[first : end + 1]
        return Sentences(start - start[0], self.word[start[0] : start[-1]])


def numbered(sentences: Iterable[Iterable[_T]], number_of: Callable[[_T], int]) -> Sentences:
    """Lay out `sentences`, reading them once."""
    start, word = array("i", [0]), array("i")
    for words in sentences:
        word.extend(map(number_of, words))
        start.append(len(word))
    return Sentences(np.frombuffer(start, np.int32), np.frombuffer(word, np.int32))


class Packed(Sequence[list[_T]]):
    """Lists of words or links, kept as `Sentences`. Each look at one makes a new list."""

    def __init__(self, lists: Iterable[Iterable[_T]]) -> None:
        numbers: dict[_T, int] = defaultdict(count().__next__)
        self._start, self._numbers = (part.data for part in numbered(lists, numbers.__getitem__))
        self._item = list(numbers).__getitem__

    def __len__(self) -> int:
        return len(self._start) - 1

    def __iter__(self) -> Iterator[list[_T]]:
        item, numbers = self._item, self._numbers
        return (list(map(item, numbers[first:end])) for first, end in pairwise(self._start))

    @overload
    def __getitem__(self, index: int) -> list[_T]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[_T]]: ...
    def __getitem__(self, index: int | slice) -> list[_T] | list[list[_T]]:
        at = range(len(self))[index]
        if isinstance(at, range):
            return [self[n] for n in at]
        return list(map(self._item, self._numbers[self._start[at] : self._start[at + 1]]))
