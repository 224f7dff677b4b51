"""Sentences as two flat arrays, which are on disk if they are long."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import chain, count, pairwise
from typing import Generic, NamedTuple, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.spool import lists as spooled
from ebmt_tsc.spool.columns import computed, histogram, joined, list_runs, runs
from ebmt_tsc.spool.ragged import items_of, part_of, spooled_starts

_T = TypeVar("_T", bound=Hashable)
_U = TypeVar("_U", bound=Hashable)
_Ints = NDArray[np.int32]


class Sentences(NamedTuple):
    """Sentence n is the word numbers `word[start[n]:start[n + 1]]`."""

    start: _Ints
    word: _Ints

    @classmethod
    def of(cls, shards: Iterable[tuple[_Ints, _Ints]]) -> Sentences:
        """Join shards of sentences' lengths and words."""
        lengths, word = joined(chain([np.zeros((2, 0), np.int32)], shards))
        return cls(spooled_starts(lengths[some] for some in runs(len(lengths))), word)

    def between(self, first: int, end: int) -> Sentences:
        """Return the sentences from `first` up to `end`."""
        start, words = part_of(self.start, slice(first, end))
        return Sentences(start, self.word[words])

    def shards(self) -> Iterator[Sentences]:
        """Yield them some at a time."""
        return (self.between(some.start, some.stop) for some in list_runs(self.start))

    def every(self, step: int) -> Sentences:
        """Return the first sentence, and each that is `step` after the last."""

        def kept(some: slice) -> tuple[_Ints, _Ints]:
            numbers = np.arange(some.start + -some.start % step, some.stop, step)
            start, places = items_of(self.start, numbers)
            return np.diff(start), self.word[places]

        return Sentences.of(map(kept, list_runs(self.start)))


def numbered(sentences: Iterable[Sequence[_T]], number_of: Callable[[_T], int]) -> Sentences:
    """Lay out `sentences`, reading them once."""
    return Sentences.of(
        (
            np.fromiter(map(len, batch), np.int32),
            np.fromiter(map(number_of, chain.from_iterable(batch)), np.int32),
        )
        for batch in spooled.batches(sentences, spooled.BATCH)
    )


class Packed(Sequence[list[_T]], Generic[_T]):
    """Lists of words or links. Each look at one makes a new list.

    `items` are the distinct ones, in the order of their first use, and `flat` has their numbers.
    """

    def __init__(self, lists: Iterable[Sequence[_T]] = ()) -> None:
        numbers: dict[_T, int] = defaultdict(count().__next__)
        self.flat = numbered(lists, numbers.__getitem__)
        self.items = list(numbers)

    @classmethod
    def of(cls, lists: Iterable[Sequence[_T]]) -> Packed[_T]:
        """Pack `lists`, unless they are packed already."""
        return lists if isinstance(lists, Packed) else cls(lists)

    @classmethod
    def of_numbers(cls, flat: Sentences, items: Sequence[_T]) -> Packed[_T]:
        """Wrap lists that have been laid out."""
        packed = cls.__new__(cls)
        packed.flat, packed.items = flat, list(items)
        return packed

    def __len__(self) -> int:
        return len(self.flat.start) - 1

    def __iter__(self) -> Iterator[list[_T]]:
        for shard in self.flat.shards():
            for first in range(0, len(shard.start) - 1, spooled.BATCH):
                start, numbers = shard.between(first, first + spooled.BATCH)
                items = list(map(self.items.__getitem__, numbers.data))
                yield from (items[a:b] for a, b in pairwise(start.data))

    @overload
    def __getitem__(self, index: int) -> list[_T]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[_T]]: ...
    def __getitem__(self, index: int | slice) -> list[_T] | list[list[_T]]:
        at, (start, numbers) = range(len(self))[index], self.flat
        if isinstance(at, range):
            return [self[n] for n in at]
        return list(map(self.items.__getitem__, numbers[start[at] : start[at + 1]].data))

    def every(self, step: int) -> list[list[_T]]:
        """Return `self[::step]`, without keeping all the pages that it passes in memory."""
        return list(Packed.of_numbers(self.flat.every(step), self.items))

    def counts(self) -> dict[_T, int]:
        """Return how often each item occurs."""
        counts = histogram(self.flat.word, len(self.items)).tolist()
        return dict(zip(self.items, counts, strict=True))

    def mapped(self, function: Callable[[_T], _U]) -> Packed[_U]:
        """Return the lists with `function` of each item in its place."""
        table, (start, word) = Packed([list(map(function, self.items))]), self.flat
        numbers = computed(lambda some: table.flat.word[word[some]], len(word))
        return Packed.of_numbers(Sentences(start, numbers), table.items)

    def cut(self, function: Callable[[_T], Sequence[_U]]) -> Packed[_U]:
        """Return the lists with each item's pieces in its place."""
        table = Packed(map(function, self.items))

        def pieces(shard: Sentences) -> tuple[_Ints, _Ints]:
            start, places = items_of(table.flat.start, shard.word)
            return np.diff(start[shard.start]), table.flat.word[places]

        return Packed.of_numbers(Sentences.of(map(pieces, self.flat.shards())), table.items)

    def followed_by(self, other: Packed[_T]) -> Packed[_T]:
        """Return these lists and then the `other`s."""
        if not other:
            return self
        table = Packed([self.items, other.items])
        new = table.flat.word[len(self.items) :]
        ours = ((np.diff(start), word) for start, word in self.flat.shards())
        theirs = ((np.diff(start), new[word]) for start, word in other.flat.shards())
        return Packed.of_numbers(Sentences.of(chain(ours, theirs)), table.items)
