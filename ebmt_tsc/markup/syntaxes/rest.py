"""reStructuredText: literals, roles, links, references, and the `::` before a block of code."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ebmt_tsc.markup.syntax import Mark, Message, Pair, Setting, Syntax
from ebmt_tsc.segment import Segment

_TARGET = r"<[^<>`\n]{1,500}>`"
_TITLE = r"[^\s`<][^`<\n]{0,300}"
_LINK = rf":(?:ref|doc|term):`(?={_TITLE}{_TARGET})|`(?={_TITLE}{_TARGET}_)"
_COLONS = re.compile(r"(?<=[^:])::(\s*)\Z")


def _read_mark(match: re.Match[str]) -> Mark:
    closes = "<" in match[0]
    return Mark("`", not closes, closes)


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    """The sentence is translated with one colon."""
    if not (end := _COLONS.search(segment.text)):
        return None
    part = segment._replace(text=f"{segment.text[: end.start()]}:")
    return Message([part], lambda done: f"{done[0].rstrip(':：')}::{end[1]}")


def _take_pair_apart(pair: Pair, setting: Setting) -> Sequence[Pair] | None:
    if not _COLONS.search(pair.source):
        return None
    return pair.with_texts(_COLONS.sub(":", pair.source), _COLONS.sub(":", pair.target))


SYNTAX = Syntax(
    r"[`|]|::|\]_",
    {
        "code": r"(?=[`:|\[])(?:```[^`]{1,2000}```|``(?!\s)(?:(?!``|'').){1,500}(?<!\s)``+"
        rf"|(?!{_LINK})(?::[\w:+.-]{{1,40}}:)?`(?![\s`])[^`\n]{{1,500}}(?<!\s)`(?!`)_{{0,2}}"
        r"|(?<![A-Za-z0-9|])\|[A-Za-z][\w-]{0,40}\|_{0,2}(?![A-Za-z0-9|])|\[[\w#*-]{1,40}\]_)"
    },
    marks=rf"{_LINK}| ?{_TARGET}_{{0,2}}",
    read_mark=_read_mark,
    take_apart=_take_apart,
    take_pair_apart=_take_pair_apart,
)
