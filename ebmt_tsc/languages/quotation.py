"""Which quotation mark opens, and which one closes it."""

from __future__ import annotations

from collections.abc import Sequence

_FAMILY = {
    mark: family for family in ('"“”„', "'‘’‚", "«»", "‹›", "「」", "『』") for mark in family
}
QUOTES = frozenset(_FAMILY)
_ONLY_OPENING, _ONLY_CLOSING = frozenset("„‚「『"), frozenset("」』")


def quote_pairs(words: Sequence[str]) -> list[tuple[int, int]]:
    """Return the positions of each pair. Marks that are left over pair up in their order."""
    if QUOTES.isdisjoint(words):
        return []
    pairs, waiting = [], list[int]()
    for n, word in enumerate(words):
        if word in QUOTES:
            if (
                waiting
                and word not in _ONLY_OPENING
                and (last := words[waiting[-1]]) not in _ONLY_CLOSING
                and word in _FAMILY[last]
            ):
                pairs.append((waiting.pop(), n))
            else:
                waiting.append(n)
    return sorted([*pairs, *zip(waiting[::2], waiting[1::2], strict=False)])


def is_single(mark: str) -> bool:
    """Return whether a mark is one of the single ones."""
    return mark in "'‘’‚‹›"
