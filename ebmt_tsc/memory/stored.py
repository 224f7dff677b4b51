"""A stored translation, and which of several outranks the others."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ebmt_tsc.result import CORRECTIONS, Example
from ebmt_tsc.segment import PluralForm, Segment

_MANY = 100


class Stored(NamedTuple):
    """A pair as it was written. Most fields are those of a corpus's `Entry`.

    `order` is its file's place in the corpus. The store's examples from `first` up to `end` hold
    its words. One that `is_part` is a sentence of a stored paragraph. An old correction
    `is_evened`: its spaces and quotes were made plain when it was learnt.
    """

    example: Example
    context: str = ""
    form: PluralForm | None = None
    singular: str = ""
    date: int = 0
    order: int = 0
    is_local: bool = False
    is_part: bool = False
    first: int = 0
    end: int = 0
    is_evened: bool = False

    def is_correction(self) -> bool:
        """Return whether it comes from `learn`."""
        return self.example.file == CORRECTIONS

    def has_form(self, wanted: PluralForm | None) -> bool:
        """Text without a form is taken as the singular, or else as the plural for many."""
        if wanted and self.form:
            return self.form.answers(wanted)
        form = wanted or self.form
        return not form or form.takes(1) or form.takes(_MANY)

    def holds_for(self, segment: Segment) -> bool:
        """Return whether it is meant for this context and plural form."""
        is_counted = segment.form and not (self.form or segment.singular)
        return (not self.is_local or self.context == segment.context) and bool(
            is_counted or self.has_form(segment.form)
        )


def best_of(candidates: Sequence[Stored], segment: Segment) -> Stored:
    """Rank by: a correction, the same context, the newest date, the later file, the commonest.

    Before all that, a pair must hold for the segment and should be of its very text. A correction
    made in one context does not outrank what is stored for another, and a pair without a date is
    ranked by its file.
    """
    if len(candidates) == 1:
        return candidates[0]
    has_own = bool(segment.context) and any(s.context == segment.context for s in candidates)

    def rank(stored: Stored) -> tuple[object, ...]:
        is_here = stored.context == segment.context
        return (
            stored.holds_for(segment),
            stored.is_correction() and (is_here or not (stored.context and has_own)),
            stored.example.source == segment.text or stored.is_correction(),
            is_here,
            not stored.is_part,
            bool(stored.form) == bool(segment.form),
            stored.singular == segment.singular,
            stored.example.source == segment.text,
        )

    top = max(ranks := list(map(rank, candidates)))
    tied = [stored for stored, own in zip(candidates, ranks, strict=True) if own == top]
    if tied[0].is_correction():
        return max(tied, key=lambda stored: stored.example.line)
    newest = max(tied, key=lambda stored: (stored.date, stored.order))
    later = [stored for stored in tied if not stored.date and stored.order > newest.order]
    newest = max(later, key=lambda stored: stored.order, default=newest)
    tied = [stored for stored in tied if (stored.date, stored.order) == (newest.date, newest.order)]
    frequency = Counter(stored.example.target for stored in tied)
    return max(tied, key=lambda stored: frequency[stored.example.target])
