"""Aligning the typed prefix with one draft, word by word."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

from ebmt_tsc.completing.pieces import Piece
from ebmt_tsc.text.scripts import shared_start

# A draft's weight is multiplied by one of these for each typed word that it did not have next.
_ELSEWHERE, _OTHER_FORM, _ABSENT = 0.6, 0.4, 0.25
# The weight of a draft's word as the next one, beside 1 for the word at its cursor.
_SKIPPED, _LATER, _REPLACED = 0.2, 0.15, 0.1
_STEM = 4
_WINDOW = 30


class Progress(NamedTuple):
    """The pieces in `used` were typed, in some form. Those in `replaced` were probably typed over.

    `cursor` is the position after the last of either.
    """

    draft: Sequence[Piece]
    weight: float
    used: frozenset[int] = frozenset()
    replaced: frozenset[int] = frozenset()
    cursor: int = 0

    def after(self, typed: Piece, translated: Container[int], common: Container[str]) -> Progress:
        """Take in one more word, which may translate the source words in `translated`.

        A word that the draft lacks replaces its next one, unless only the typed one is `common`.
        """
        draft, free = self.draft, self._free()
        for n in free:
            if draft[n].key == typed.key:
                return self._using(n, 1.0 if n == self._next() else _ELSEWHERE)
        parts = [n for n in free if len(draft[n].key) >= _STEM and draft[n].key in typed.key]
        if parts := [n for n in parts if draft[n].is_word()]:  # a compound
            near = {n for n in parts if abs(n - parts[0]) < _STEM}
            return self._using(max(near), _OTHER_FORM)._replace(used=self.used | near)
        for n in free if typed.is_word() else ():
            piece = draft[n]
            is_synonym = any(source in translated for source in piece.sources)
            if piece.is_word() and (is_synonym or _share_a_stem(piece.key, typed.key)):
                return self._using(n, _OTHER_FORM)
        n, weight = self._next(), self.weight * _ABSENT
        are_words = n < len(draft) and draft[n].is_word() and typed.is_word()
        if are_words and (draft[n].key in common or typed.key not in common):
            return self._replace(weight=weight, replaced=self.replaced | {n}, cursor=n + 1)
        return self._replace(weight=weight)

    def offers(self) -> Iterator[tuple[Piece, float]]:
        """Yield each piece that could come next, with a weight."""
        first = self._next()
        for n in self._free():
            if n >= first:
                share = _LATER / (n - first) if n > first else 1.0
            else:
                share = _REPLACED if n in self.replaced else _SKIPPED
            yield self.draft[n], self.weight * share

    def covered(self) -> set[int]:
        """Return the source words that are translated."""
        return {source for n in self.used for source in self.draft[n].sources}

    def rest(self) -> list[int]:
        """Return the positions still to be written. A skipped word counts if it has a source."""
        return [
            n
            for n, piece in enumerate(self.draft)
            if n not in self.used
            and n not in self.replaced
            and (n >= self.cursor or piece.is_markup or (piece.sources and piece.is_word()))
        ]

    def has_ended(self) -> bool:
        """Return whether the last thing typed was the draft's final punctuation."""
        last = len(self.draft) - 1
        if self.cursor <= last or last not in self.used:
            return False
        return not (self.draft[last].is_word() or self.draft[last].is_markup)

    def _next(self) -> int:
        n = self.cursor
        while n in self.used:
            n += 1
        return n

    def _free(self) -> list[int]:
        """The nearest to the cursor first, and those after it before those behind it."""
        cursor = self.cursor
        near = range(max(cursor - _WINDOW, 0), min(cursor + _WINDOW, len(self.draft)))
        free = [n for n in near if n not in self.used]
        return sorted(free, key=lambda n: n - cursor if n >= cursor else 2 * (cursor - n))

    def _using(self, n: int, factor: float) -> Progress:
        return Progress(self.draft, self.weight * factor, self.used | {n}, self.replaced, n + 1)


def _share_a_stem(one: str, other: str) -> bool:
    if one[:_STEM] != other[:_STEM]:
        return False
    return shared_start(one, other) >= max(_STEM, min(len(one), len(other)) - 3)
