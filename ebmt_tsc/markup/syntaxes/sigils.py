"""Variables after a sign: `$name`, `$NAME$`, `$(name)`, `$t(key)`, `$1`, `:name`, `@name`."""

from __future__ import annotations

import re

from ebmt_tsc.markup.stand_ins import hiding
from ebmt_tsc.markup.syntax import Message, Setting, Syntax
from ebmt_tsc.segment import Segment

_NAME = "[A-Za-z_][A-Za-z0-9_]{0,80}"
_NUMBERED = r"\$[1-9](?![0-9]|[.,][0-9])"


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    """`$2` is a price, unless the message counts up to it from `$1`."""
    numbers = {int(found[1]) for found in re.findall(_NUMBERED, segment.text)}
    if not numbers or max(numbers) != len(numbers):
        return None
    return hiding(segment, r"\$\0(?!\0)")


SYNTAX = Syntax(
    r"[$@]|:[a-z_]",
    {
        "variable": r"\$t?\((?:[^()\n]|\([^()\n]{0,80}\)){1,200}+\)"
        rf"|\${_NAME}(?:\$(?![A-Za-z_{{(])|(?:\.{_NAME}){{0,5}})"
        rf"|(?<![!#-&)-~¡-ɏ])(?:@:?{_NAME}(?:\.{_NAME}){{0,5}}|:[a-z_]{_NAME}+(?![:`]))"
    },
    take_apart=_take_apart,
)
