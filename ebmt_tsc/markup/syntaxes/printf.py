"""What begins with a per cent sign: `%s`, `%(name)d`, `%1$@`, `%1` and `%name%`."""

from __future__ import annotations

from ebmt_tsc.markup.stand_ins import hiding
from ebmt_tsc.markup.syntax import Message, Setting, Syntax
from ebmt_tsc.segment import Segment

_DECLARED = frozenset(
    f"{name}-format"
    for name in "c objc python php perl ruby go java-printf javascript lua awk tcl".split()  # noqa: SIM905
)
_NAME = r"(?:\([\w.-]{1,80}\)|<\w{1,80}>|[0-9]{1,2}\$|\[[0-9]{1,2}\])"
_SIZE = r"(?:[0-9]{1,3}|\*)?(?:\.(?:[0-9]{1,3}|\*)?)?(?:hh|ll|[hlLqjzt])?"
_USUAL = "[diouxXeEfFgGcsr@]"
# Other languages have other letters. `100%sure` and `50%off` are prose.
_LETTER = (
    rf"(?:{_USUAL}(?:(?<![0-9]%.)|(?![a-z]{{2}}))|[A-Za-z](?<![0-9]%.)(?![A-Za-z])(?!(?<=L)[0-9]))"
)
_POSITIONAL = rf"%[-+#0']{{0,3}}{_SIZE}{_LETTER}"
_BETWEEN_SIGNS = (
    rf"%(?!{_SIZE}{_USUAL}%)(?:[A-Za-z_][A-Za-z0-9_.-]{{2,80}}%(?![sdif](?![A-Za-z_]))"
    r"|(?:[A-Za-z]{2}|[0-9]{1,2})%(?![A-Za-z0-9%(@]|\.[0-9]))"
)


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    """Where a file says that a message is a format, `% d` is a directive too."""
    if _DECLARED.isdisjoint(segment.syntax):
        return None
    return hiding(segment, rf"%{_NAME}?[-+#0' ]{{0,4}}{_SIZE}[A-Za-z]|%", is_ordered=True)


SYNTAX = Syntax(
    "%",
    {
        "variable": rf"%%|{_BETWEEN_SIGNS}|%(?:[0-9]\$)?#@\w{{1,80}}@"
        rf"|%{_NAME}[-+#0',]{{0,3}}{_SIZE}[A-Za-z@]|%L?n(?![A-Za-z])"
        rf"|%[1-9](?=[A-Za-z]{{2}})(?!{_SIZE}{_USUAL}(?![A-Za-z]))|{_POSITIONAL}|%L?[0-9]{{1,2}}(?![0-9])"
    },
    ordered=rf"(?<!%)(?!%L?n|%[0-9][0-9A-F](?![a-z.])|%[0-9A-F][0-9]){_POSITIONAL}",
    take_apart=_take_apart,
)
