"""reStructuredText's `Name_`, which is known only once Markdown's `_emphasis_` is ruled out."""

from __future__ import annotations

from ebmt_tsc.markup.stand_ins import hiding
from ebmt_tsc.markup.syntax import Message, Setting, Syntax
from ebmt_tsc.segment import Segment


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    return hiding(segment, r"(?<![\w-])[A-Za-z][A-Za-z0-9-]{1,60}__?(?![\w\0*])")


SYNTAX = Syntax(r"_(?![A-Za-z0-9])", take_apart=_take_apart)
