"""Changing ranges of a file and leaving the rest as it is."""

from __future__ import annotations

from collections.abc import Callable, Iterable

Edit = tuple[int, int, str]
"""A range of a file, and the markup that replaces it."""
Cut = Callable[[int, int], str]
"""Returns a range of a file as it is written."""


def spliced(cut: Cut, edits: Iterable[Edit], start: int, end: int) -> str:
    """Return the range from `start` to `end` with `edits` made."""
    pieces, position = [], start
    for first, last, markup in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [cut(position, first), markup]
        position = max(position, last)
    return "".join([*pieces, cut(position, end)])
