"""A translation's words with their alignment, for putting markup back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Linked(NamedTuple):
    """A word and the source words that it translates.

    `origin` is its place among the words that were given, or None for one that was put back.
    """

    text: str
    sources: tuple[int, ...]
    origin: int | None = None


def place_after_neighbour(links: Sequence[Sequence[int]], position: int) -> int:
    """Return the index just after the translation of the last source word before `position`."""
    earlier = [(s, n + 1) for n, sources in enumerate(links) for s in sources if s < position]
    return max(earlier, default=(0, 0))[1]
