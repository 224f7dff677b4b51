"""Sorting and counting more keys than memory holds.

Each shard is sorted and spooled. Keys sampled from all of them then cut the keys into ranges of
about a shard, and the pieces of one range are read and sorted together.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.spool import columns
from ebmt_tsc.spool.columns import (
    Array,
    Column,
    computed,
    concatenated,
    joined,
    page_out,
    picked,
    runs,
)

Shards = Iterable[Sequence[Array]]
"""At least one. Each has an array of keys, and then any arrays of values that go with them."""

_Ints = NDArray[np.int32]
_SAMPLES_A_SHARD = 1024


class Tally(NamedTuple):
    """The distinct keys in order, with how often each occurs and the values of one occurrence."""

    keys: Array
    counts: _Ints
    values: list[Array]
    numbers: _Ints
    """For each key that was given, its place among the distinct ones."""


def paired(high: Array, low: Array) -> NDArray[np.int64]:
    """Return keys that sort by one 32-bit number and then by another."""
    keys: NDArray[np.int64] = (high.astype(np.int64) << 32) + low
    return keys


def unpaired(keys: Array) -> tuple[_Ints, _Ints]:
    """Undo `paired`, where no low number was negative."""
    return (keys >> 32).astype(np.int32), keys.astype(np.int32)


def in_order(shards: Shards) -> Iterator[Sequence[Array]]:
    """Yield new shards with the keys in order. Equal keys share a shard, in no fixed order."""
    spooled = _SortedShards(map(_sorted, shards))
    return spooled.ranges() if spooled.is_one() else map(_sorted, spooled.ranges())


def tally(shards: Shards) -> Tally:
    """Do what `np.unique` does."""
    local, sizes = Column(), [0]

    def distinct(shard: Sequence[Array]) -> list[Array]:
        order, firsts, numbers = _grouped(shard[0])
        local.append(numbers)
        sizes.append(len(local))
        counts, one = np.diff(firsts, append=len(order)).astype(np.int32), order[firsts]
        return [shard[0][one], counts, *(values[one] for values in shard[1:])]

    spooled = _SortedShards(map(distinct, shards))
    if spooled.is_one():
        keys, counts, *values = spooled.columns
        return Tally(keys, counts, values, local.array())
    renumbered, total = Column(), 0

    def merged(shard: Sequence[Array]) -> list[Array]:
        nonlocal total
        order, firsts, numbers = _grouped(shard[0])
        renumbered.append(numbers + total)
        total += len(firsts)
        counts, one = np.add.reduceat(shard[1][order], firsts, dtype=np.int32), order[firsts]
        return [shard[0][one], counts, *(values[one] for values in shard[2:])]

    keys, counts, *values = joined(map(merged, spooled.ranges()))
    tables, places = spooled.by_shard(renumbered.array()), local.array()
    parts = (t[places[a:b]] for t, (a, b) in zip(tables, pairwise(sizes), strict=True))
    return Tally(keys, counts, values, concatenated(parts))


def occurrences(keys: Iterable[Array]) -> _Ints:
    """Return for each of some shards' keys how many are equal to it."""
    _, counts, _, numbers = tally([own] for own in keys)
    return computed(lambda some: picked(counts, numbers[some]), len(numbers))


def places_in_order(labels: Array, *values: Array) -> list[Array]:
    """Return the places sorted by their label and then by place, and any `values` in that order."""
    shards = (
        [paired(labels[some], np.arange(some.start, some.stop)), *(v[some] for v in values)]
        for some in runs(len(labels))
    )
    return joined([unpaired(keys)[1], *rest] for keys, *rest in in_order(shards))


def chain_ranks(labels: Array, steps: Array) -> _Ints:
    """Rank the places by their label, then by the label one step on, and so on until a step of 0.

    Steps are short, and may be negative. Each round doubles the length that has been compared.
    """

    def reached(some: slice) -> tuple[Array, Array]:
        return np.arange(some.start, some.stop) + steps[some], steps[some] != 0

    def keys(some: slice) -> list[Array]:
        there, goes_on = reached(some)
        return [paired(ranks[some], (ranks[there] + 1) * goes_on)]

    def doubled(some: slice) -> Array:
        further = steps[reached(some)[0]]
        return np.asarray((steps[some] + further) * (further != 0))

    ranks = labels
    while any(steps[some].any() for some in runs(len(steps))):
        ranks = tally(map(keys, runs(len(labels)))).numbers
        steps = computed(doubled, len(steps))
    return ranks


class _SortedShards:
    def __init__(self, shards: Shards) -> None:
        step, self._starts = max(1, columns.SHARD // _SAMPLES_A_SHARD), [0]
        samples = []

        def noted(shard: Sequence[Array]) -> Sequence[Array]:
            self._starts.append(self._starts[-1] + len(shard[0]))
            samples.append(shard[0][::step].copy())
            return shard

        self.columns = joined(map(noted, shards))
        apart = columns.SHARD // step
        limits = np.unique(np.sort(np.concatenate(samples))[apart::apart])
        bounds = []
        for first, end in pairwise(self._starts):
            bounds.append([first, *first + self.columns[0][first:end].searchsorted(limits), end])
            page_out(self.columns[0])
        self._bounds = np.array(bounds)

    def is_one(self) -> bool:
        return len(self._starts) == 2

    def ranges(self) -> Iterator[Sequence[Array]]:
        """Yield for each range of keys all the shards' pieces, end to end."""
        if self.is_one():
            yield self.columns
            return
        for firsts, ends in pairwise(self._bounds.T):
            yield [_pieces(column, firsts, ends) for column in self.columns]

    def by_shard(self, values: Array) -> Iterator[Array]:
        """Given a value for each key of the `ranges`, yield those of each shard."""
        sizes = np.diff(self._bounds)
        ends = np.cumsum(sizes.T).reshape(sizes.T.shape).T
        return (_pieces(values, *own) for own in zip(ends - sizes, ends, strict=True))


def _pieces(column: Array, firsts: Array, ends: Array) -> Array:
    found = np.empty((ends - firsts).sum(), column.dtype)
    places = pairwise(chain([0], np.cumsum(ends - firsts)))
    for (start, stop), first, end in zip(places, firsts, ends, strict=True):
        found[start:stop] = column[first:end]
        page_out(column)
    return found


def _sorted(shard: Sequence[Array]) -> Sequence[Array]:
    if len(shard) == 1:
        return [np.sort(shard[0])]
    order = np.argsort(shard[0])
    return [column[order] for column in shard]


def _grouped(keys: Array) -> tuple[Array, Array, _Ints]:
    """Return the keys' order, where in it each distinct key begins, and each key's number."""
    order = np.argsort(keys)
    ascending, is_new = keys[order], np.ones(len(keys), np.bool_)
    np.not_equal(ascending[1:], ascending[:-1], out=is_new[1:])
    numbers = np.empty(len(keys), np.int32)
    numbers[order] = np.cumsum(is_new, dtype=np.int32) - 1
    return order, np.flatnonzero(is_new), numbers
