"""Variables in braces: `{0}`, `{name:>{width}}`, `{ $name }`, `{{name}}`, `${name}`."""

from __future__ import annotations

from ebmt_tsc.markup.stand_ins import hiding
from ebmt_tsc.markup.syntax import Message, Setting, Syntax
from ebmt_tsc.segment import Segment

_DECLARED = frozenset({"python-brace-format", "csharp-format", "c++-format", "rust-format", "resx"})
_INSIDE = r"(?:[^{}\n]|\{[^{}\n]{0,40}\}){0,120}+"
_FIELD = rf"[\w.\[\]-]{{0,80}}+(?:[:!,|(=]{_INSIDE})?"


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    """A doubled brace is a written one, and must stay doubled."""
    if _DECLARED.isdisjoint(segment.syntax):
        return None
    return hiding(segment, r"\{\{|\}\}", is_ordered=True)


SYNTAX = Syntax(
    "[{}]",
    {
        "variable": rf"\{{\{{\{{[^{{}}\n]{{0,200}}\}}\}}\}}|\$?\{{\{{{_INSIDE}\}}\}}"
        rf"|\{{%[^{{}}\n]{{0,200}}%\}}|\{{#\}}|[$#]\{{{_INSIDE}\}}|%?\{{[$@/\\]?{_FIELD}\}}"
        rf"|\{{ *(?:[$-]?[\w.-]{{1,80}}+(?: ?[(,]{_INSIDE})?|\"[^\"\n]{{0,80}}\") *\}}"
    },
    ordered=r"\{(?:[:!][^{}]*)?\}",
    take_apart=_take_apart,
)
