"""Long lists of Python objects."""

from __future__ import annotations

import pickle
import threading
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise
from typing import IO, Generic, TypeVar

from ebmt_tsc.spool.files import scratch_file

BATCH = 1 << 13
_T = TypeVar("_T")


def batches(items: Iterable[_T], size: int) -> Iterator[list[_T]]:
    """Yield lists of `size` items, and a last one of what is left."""
    rest = iter(items)
    return iter(lambda: list(islice(rest, size)), [])


class SpooledList(Generic[_T]):
    """Filled once, and then read in order any number of times. Its last batch is in memory.

    The others are pickled, in a file that only this object can reach.
    """

    def __init__(self, items: Iterable[_T] = ()) -> None:
        self._file: IO[bytes] | None = None
        self._lock = threading.Lock()
        self._ends, self._written = [0], 0
        self._last: list[_T] = []
        for item in items:
            self.append(item)

    def __len__(self) -> int:
        return self._written + len(self._last)

    def __iter__(self) -> Iterator[_T]:
        return chain(chain.from_iterable(map(self._batch, pairwise(self._ends))), self._last)

    def append(self, item: _T) -> None:
        """Add an item at the end."""
        if len(self._last) == BATCH:
            self._file = self._file or scratch_file(self)
            self._file.seek(self._ends[-1])
            self._ends.append(self._ends[-1] + self._file.write(pickle.dumps(self._last)))
            self._written, self._last = len(self), []
        self._last.append(item)

    def _batch(self, place: tuple[int, int]) -> list[_T]:
        assert self._file
        with self._lock:
            self._file.seek(place[0])
            batch: list[_T] = pickle.loads(self._file.read(place[1] - place[0]))
        return batch
