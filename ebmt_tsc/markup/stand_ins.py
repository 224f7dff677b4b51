"""Masking markup that only context reveals, such as `-name`, as an ordinary slot or tag."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ebmt_tsc.markup.boundaries import space_after, space_before
from ebmt_tsc.markup.placeholders import without_placeholders
from ebmt_tsc.markup.syntax import Message
from ebmt_tsc.segment import Segment

_STAND_IN = re.compile(r"\{:?m+[0-9]+\}|</?m+[0-9]+>")


class StandIns:
    """Makes stand-ins that are not in `text`."""

    def __init__(self, text: str) -> None:
        longest = max(map(len, re.findall(r"[{:</](m+)[0-9]", text)), default=0)
        self._prefix = "m" * (longest + 1)
        self.originals: dict[str, str] = {}

    def slot(self, original: str, *, is_ordered: bool = False) -> str:
        """Return a variable that stands for `original`."""
        stand_in = f"{{{':' * is_ordered}{self._prefix}{len(self.originals)}}}"
        self.originals[stand_in] = original
        return stand_in

    def pair(self, opening: str, closing: str) -> tuple[str, str]:
        """Return tags that stand for a pair of marks."""
        name = f"{self._prefix}{len(self.originals)}"
        self.originals.update({f"<{name}>": opening, f"</{name}>": closing})
        return f"<{name}>", f"</{name}>"

    def restored(self, text: str) -> str:
        """Return `text` with what its stand-ins stand for, set apart where that must be."""
        return _STAND_IN.sub(self._original, text)

    def _original(self, found: re.Match[str]) -> str:
        if not (original := self.originals.get(found[0])):
            return found[0]
        text, (start, end) = found.string, found.span()
        before = space_before(text[max(start - 1, 0) : start], original) * (found[0][:2] != "</")
        after = space_after(original, text[end : end + 1]) * (found[0][:2] != "<m")
        return before + original + after


def replaced(text: str, changes: Iterable[tuple[int, int, str]]) -> str:
    """Return `text` with something else in each of some ranges, which are in order."""
    pieces, position = [], 0
    for start, end, new in changes:
        pieces += [text[position:start], new]
        position = end
    return "".join(pieces) + text[position:]


def hiding(segment: Segment, pattern: str, *, is_ordered: bool = False) -> Message | None:
    """Return the message with a variable for each match outside its placeholders, if it has any."""
    stand_ins, text = StandIns(segment.text), segment.text
    changes = [
        (*match.span(), stand_ins.slot(text[match.start() : match.end()], is_ordered=is_ordered))
        for match in re.finditer(pattern, without_placeholders(text))
    ]
    if not changes:
        return None
    part = segment._replace(text=replaced(text, changes))
    return Message([part], lambda done: stand_ins.restored(done[0]), stand_ins.originals)
