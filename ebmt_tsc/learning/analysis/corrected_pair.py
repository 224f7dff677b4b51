"""A correction beside its draft, with the links of both."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ebmt_tsc.learning.analysis.alignment import Alignment
from ebmt_tsc.learning.analysis.edits import Edits
from ebmt_tsc.result import Translation
from ebmt_tsc.text.scripts import squeezed

MOST_WORDS = 7
"""In one learnt TSC, unless it is a whole sentence."""


class Range(NamedTuple):
    start: int
    end: int

    def __contains__(self, position: object) -> bool:
        return isinstance(position, int) and self.start <= position < self.end


Gaps = Sequence[tuple[Range, str]]
"""The span and category of each substitution node."""


@dataclass(frozen=True)
class CorrectedPair:
    """The source's keys, tags and content words; the corrected words; and what we had given.

    `draft_words` are the draft's with classes for placeholders, as `target` has them. `labels`
    are the categories of the source's spans. A word `is_needed` if it must not go untranslated.
    """

    keys: Sequence[str]
    tags: Sequence[str]
    is_content: Sequence[bool]
    is_needed: Sequence[bool]
    is_new: Sequence[bool]
    target: Sequence[str]
    alignment: Alignment
    draft: Translation
    draft_words: Sequence[str]
    edits: Edits
    labels: Mapping[tuple[int, int], str]

    @cached_property
    def linked(self) -> list[list[int]]:
        """The target positions of each source word."""
        found: list[list[int]] = [[] for _ in self.keys]
        for i, j in self.alignment.links:
            found[i].append(j)
        return found

    @cached_property
    def sources(self) -> list[list[int]]:
        """The source positions of each target word."""
        found: list[list[int]] = [[] for _ in self.target]
        for i, j in self.alignment.links:
            found[j].append(i)
        return found

    def projection(self, span: Range) -> Range | None:
        """Return the least target range that holds a span's links, if nothing else links there."""
        reached = [j for i in range(*span) for j in self.linked[i]]
        if not reached:
            return None
        projected = Range(min(reached), max(reached) + 1)
        strays = (i not in span for j in range(*projected) for i in self.sources[j])
        return None if any(strays) else projected

    def drafted(self, span: Range) -> list[int]:
        """Return the positions of the draft's words that are linked into a span."""
        return [n for n, w in enumerate(self.draft.words) if any(i in span for i in w.sources)]

    def is_edited(self, drafted: Iterable[int], projected: Range) -> bool:
        """Return whether the correction touched these words of the draft, or of its own."""
        removed, added = self.edits.removed, self.edits.added
        return not (removed.isdisjoint(drafted) and added.isdisjoint(range(*projected)))

    def differs(self, span: Range) -> bool:
        """Compare spellings, with and without the unlinked words between.

        Where nothing was edited, it is only the two sets of links that differ.
        """
        projected = self.projection(span)
        assert projected
        ours = self.drafted(span)
        theirs = squeezed(*self.target[slice(*projected)])
        choices = (
            [self.draft_words[n] for n in ours],
            self.draft_words[min(ours, default=0) : max(ours, default=-1) + 1],
        )
        return self.is_edited(ours, projected) and all(
            squeezed(*words) != theirs for words in choices
        )


def own_words(span: Range, gaps: Gaps) -> list[int]:
    """Return the positions of a span that are in none of its gaps."""
    return [i for i in range(*span) if not any(i in gap for gap, _ in gaps)]
