"""Lists laid end to end in one array, with another that says where each begins."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.spool.columns import Array, concatenated, histogram, runs

_Ints = NDArray[np.int32]


def starts_of(lengths: Any) -> _Ints:
    """Return where each of some lists begins when they are laid end to end, and where they end."""
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)


def owners(starts: _Ints) -> _Ints:
    """Return for each item the number of the list that it is in."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def spooled_starts(lengths: Iterable[Array]) -> _Ints:
    """Return the `starts_of` some shards of lengths."""

    def parts() -> Iterator[_Ints]:
        yield (last := np.zeros(1, np.int32))
        for own in filter(len, lengths):
            yield (last := last[-1] + np.cumsum(own, dtype=np.int32))

    return concatenated(parts())


def label_starts(labels: Array, size: int | None = None) -> _Ints:
    """Return the `starts_of` the lists of each label's places, for `size` labels or all in use."""
    if size is None:
        size = 1 + max(int(labels[some].max(initial=-1)) for some in runs(len(labels)))
    counts = histogram(labels, size)
    return spooled_starts(counts[some] for some in runs(size))


def part_of(starts: _Ints, lists: slice) -> tuple[_Ints, slice]:
    """Return where some lists begin among their own items, and where those are among all."""
    own = starts[lists.start : lists.stop + 1]
    return own - own[0], slice(int(own[0]), int(own[-1]))


def items_of(starts: _Ints, lists: Array) -> tuple[_Ints, Array]:
    """Return the same for any lists, given by their numbers."""
    firsts = starts[lists]
    lengths = starts[1:][lists] - firsts
    own = starts_of(lengths)
    return own, np.arange(own[-1]) + np.repeat(firsts - own[:-1], lengths)
