"""Weblate's `[X23X]`, which stands for any placeholder or tag of the message that it sends."""

from __future__ import annotations

import re

from ebmt_tsc.markup.placeholders import without_placeholders
from ebmt_tsc.markup.stand_ins import StandIns, replaced
from ebmt_tsc.markup.syntax import Message, Setting, Syntax
from ebmt_tsc.segment import Segment

_SLOT = r"\[X[0-9]{1,9}X\]"
_AROUND_WORDS = re.compile(rf"(?<![\w\]])({_SLOT})\w[^\[\]\n]{{0,500}}(?<!\s)({_SLOT})(?![\w\[])")


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    """Two that cling to the words between them were tags."""
    stand_ins, changes, text = StandIns(segment.text), [], segment.text
    plain = without_placeholders(text)
    for match in _AROUND_WORDS.finditer(text):
        if plain[match.end(1)] != "\0":
            opening, closing = stand_ins.pair(match[1], match[2])
            changes += [(*match.span(1), opening), (*match.span(2), closing)]
    if not changes:
        return None
    part = segment._replace(text=replaced(text, changes))
    return Message([part], lambda done: stand_ins.restored(done[0]), stand_ins.originals)


SYNTAX = Syntax(r"\[X", {"variable": _SLOT}, ordered=_SLOT, take_apart=_take_apart)
