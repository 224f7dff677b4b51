"""Line breaks, and the marks of lists, headings and quotations that lines begin with."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ebmt_tsc.markup.syntax import Message, Pair, Setting, Syntax
from ebmt_tsc.segment import Segment

_BULLETS = "-*+>•◦▪‣·–"
_MARKS = (
    rf"(?:(?:[{_BULLETS}]|>>+|#{{2,6}}|#(?! of )|\[[ xX]\]"
    rf"|[0-9]{{1,2}}[.)]|#\.|\(?[a-z]\)|\([0-9]{{1,2}}\))"
    r"[ \t]+){1,6}"
)
_FIRST = re.compile(rf"\s*+{_MARKS}(?=\S)")


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    if not (mark := _FIRST.match(segment.text)):
        return None
    part = segment._replace(text=segment.text[mark.end() :])
    return Message([part], lambda done: mark[0] + done[0])


def _take_pair_apart(pair: Pair, setting: Setting) -> Sequence[Pair] | None:
    if not (ours := _FIRST.match(pair.source)):
        return None
    theirs = _FIRST.match(pair.target)
    return pair.with_texts(pair.source[ours.end() :], pair.target[theirs.end() if theirs else 0 :])


SYNTAX = Syntax(
    rf"[{_BULLETS}#\].)](?<!\w[-.]).(?<=[ \t])|[\n\\]|\.(?<=[0-9#].)",
    # A later line's marks are part of the break before it.
    {"newline": rf"\r?\n[ \t\r\n]*+(?:{_MARKS})?|(?<![\s\\'\"`(])(?:(?:\\r)?\\n)++(?![a-z\\])"},
    take_apart=_take_apart,
    take_pair_apart=_take_pair_apart,
)
