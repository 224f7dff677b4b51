"""A pair of the memory, as habits are counted from it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ebmt_tsc.markup.placeholders import kind_of


class Sample(NamedTuple):
    """`plain` has the `target` words truecased."""

    source_text: str
    target_text: str
    source: Sequence[str]
    target: Sequence[str]
    plain: Sequence[str]

    def gaps(self) -> list[str | None]:
        """Return what stands before each target word; None if that is more than one space."""
        text, position = self.target_text.replace("’", "'"), 0
        gaps: list[str | None] = []
        for word in self.target:
            start = text.find(word.replace("’", "'"), position)
            if start < 0:
                break
            gap, position = text[position:start], start + len(word)
            gaps.append(gap if not gap or (len(gap) == 1 and gap.isspace()) else None)
        return gaps + [None] * (len(self.target) - len(gaps))

    def prose(self) -> str:
        """Return the target's text without its code."""
        text = self.target_text
        for word in self.target:
            if kind_of(word) in ("code", "tag"):
                text = text.replace(word, " ")
        return text
