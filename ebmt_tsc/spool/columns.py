"""Long arrays: written from start to end, then mapped, and read a shard at a time.

The pages of a mapped file count as a process's memory once they are read. So a loop over such
arrays takes its slices from `runs` or `list_runs`, which give the pages back after each turn.
"""

from __future__ import annotations

import mmap
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.spool.files import scratch_file

SHARD = 1 << 20
"""Items that are worked on together."""
SPOOLED_FROM = 1 << 21
"""Bytes. Smaller arrays stay in memory."""

Array = NDArray[Any]
_SHARDS_A_BLOCK = 8
_mapped: weakref.WeakSet[mmap.mmap] = weakref.WeakSet()
_lock = threading.Lock()


class Column:
    """An array in the making. Its first part gives its type, and the shape of a row."""

    def __init__(self) -> None:
        self._parts: list[Array] = []
        self._file: IO[bytes] | None = None
        self._rows = self._bytes = 0

    def __len__(self) -> int:
        return self._rows

    def append(self, part: Array) -> None:
        """Add some rows, which must not be changed afterwards."""
        self._parts.append(part.astype((self._parts or [part])[0].dtype, copy=False))
        self._rows, self._bytes = self._rows + len(part), self._bytes + part.nbytes
        if self._bytes > SPOOLED_FROM:
            self._file = self._file or scratch_file(self)
            for own in self._parts:
                self._file.write(np.ascontiguousarray(own).reshape(-1).view(np.uint8).data)
            self._parts = [self._parts[0][:0].copy()]

    def array(self) -> Array:
        """Return all the rows; read-only if they are many."""
        if not self._file:
            return np.concatenate(self._parts)
        self._file.flush()
        pages = mmap.mmap(self._file.fileno(), 0, access=mmap.ACCESS_READ)
        with _lock:
            _mapped.add(pages)
        empty = self._parts[0]
        return np.ndarray((self._rows, *empty.shape[1:]), empty.dtype, pages)


def joined(shards: Iterable[Iterable[Array]]) -> list[Array]:
    """Concatenate the first arrays of at least one shard, then their second arrays, and so on."""
    columns: list[Column] = []
    for shard in shards:
        for n, part in enumerate(shard):
            if n == len(columns):
                columns.append(Column())
            columns[n].append(part)
        release()
    return [column.array() for column in columns]


def concatenated(parts: Iterable[Array]) -> Array:
    """Concatenate at least one array."""
    return joined([part] for part in parts)[0]


def computed(function: Callable[[slice], Array], length: int) -> Array:
    """Concatenate what a function gives for each of the `runs` of `length` items."""
    return concatenated(map(function, runs(length)))


def runs(length: int, shards: int = 1) -> Iterator[slice]:
    """Cut `length` items into slices; for no items, there is an empty one."""
    return _between([0, *range(shards * SHARD, length, shards * SHARD), length])


def list_runs(start: NDArray[np.int32]) -> Iterator[slice]:
    """Cut some lists, which begin at `start`, into runs that hold about a shard of items."""
    cuts = start.searchsorted(np.arange(SHARD, start[-1], SHARD, dtype=np.int32)).tolist()
    return _between([0, *sorted({*cuts, len(start) - 1})])


def group_runs(ascending: NDArray[np.int32]) -> Iterator[slice]:
    """Cut an array into runs of about a shard, but never between equal values."""
    cuts = {int(ascending.searchsorted(ascending[some.start])) for some in runs(len(ascending))}
    return _between(sorted({*cuts, len(ascending)}))


def picked(table: Array, places: Array) -> Array:
    """Return `table[places]`, for places all over a long table."""
    if len(table) <= _SHARDS_A_BLOCK * SHARD:
        found: Array = table[places]
        return found
    found = np.empty(len(places), table.dtype)
    for block in runs(len(table), _SHARDS_A_BLOCK):
        here = np.flatnonzero((places >= block.start) & (places < block.stop))
        found[here] = table[places[here]]
    return found


def histogram(values: Array, size: int) -> NDArray[np.int32]:
    """Return how often each number below `size` occurs. Negative values are left out."""

    def counts(block: slice) -> Array:
        found = np.zeros(block.stop - block.start, np.int32)
        for own in map(values.__getitem__, runs(len(values))):
            np.add.at(found, own[(own >= block.start) & (own < block.stop)] - block.start, _ONE)
        return found

    return concatenated(map(counts, runs(size, _SHARDS_A_BLOCK)))


_ONE = np.int32(1)


def release() -> None:
    """Give back the memory of the pages that have been read of any column."""
    with _lock:
        for pages in _mapped:
            page_out(pages)


def page_out(array: Array | mmap.mmap) -> None:
    """Do the same for one array, if it is mapped from any file. Windows decides that itself."""
    base: Any = array
    while isinstance(base, np.ndarray):
        base = base.base
    if isinstance(base, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
        base.madvise(mmap.MADV_DONTNEED)


def _between(cuts: Iterable[int]) -> Iterator[slice]:
    for first, end in pairwise(cuts):
        yield slice(first, end)
        release()
