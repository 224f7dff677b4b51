"""A bounded cache of vectors, kept as the rows of one matrix."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.syntax.layers import aligned

Floats = NDArray[np.float32]
Key = TypeVar("Key", bound=Hashable)


class RowCache(Generic[Key]):
    """Keeps what `compute` gives for a list of keys. When it is full it starts afresh, which costs
    little: the frequent words are back within a few sentences. For one thread at a time."""

    def __init__(self, compute: Callable[[list[Key]], Floats], width: int, capacity: int) -> None:
        self._compute, self._capacity = compute, capacity
        self._table = aligned(capacity, width)
        self._rows: dict[Key, int] = {}

    def look_up(self, keys: Sequence[Key]) -> tuple[Floats, list[int]]:
        """Return a matrix and each key's row in it, which hold until the next call."""
        rows = self._rows
        if missing := list(dict.fromkeys([key for key in keys if key not in rows])):
            if len(rows) + len(missing) > self._capacity:
                missing = list(dict.fromkeys(keys))
                if len(missing) > self._capacity:
                    return self._compute(list(keys)), list(range(len(keys)))
                rows.clear()
            start, end = len(rows), len(rows) + len(missing)
            self._table[start:end] = self._compute(missing)
            rows.update(zip(missing, range(start, end), strict=True))
        return self._table, [rows[key] for key in keys]
