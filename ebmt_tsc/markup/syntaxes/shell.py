"""Command-line options, paths and file names."""

from __future__ import annotations

from ebmt_tsc.markup.stand_ins import hiding
from ebmt_tsc.markup.syntax import Message, Setting, Syntax
from ebmt_tsc.segment import Segment

# After `]` comes `.name` or `/or` as often as a path, unless that bracket ends a tag such as `[b]`.
_START = r"(?<![A-Za-z0-9À-ԯ_./\\%$)}-])(?:(?<!\])|(?=[A-Za-z~]|--|\\\\|/\w{2,40}/))"
_END = "(?![A-Za-z0-9À-ԯ])"
_VARIABLE = r"%[sd]|%\w{2,40}%|\$?\{\w{0,40}\}|\$[A-Za-z_]{1,40}|<[a-z_-]{1,40}>"
_LETTER = rf"(?:[A-Za-z0-9À-ɏ_]|{_VARIABLE})"
_NAME = rf"\.?{_LETTER}(?:[.+-]?{_LETTER}){{0,100}}+"
_STEP = rf"(?:\*{{0,2}}{_NAME}|\*(?=[/\\])|\*\*(?=/)|\.\.)"
_STEPS = rf"{_STEP}(?:[/\\]{_STEP}){{0,40}}+[/\\]?"
_OPTION = (
    rf"--[A-Za-z][A-Za-z0-9]{{0,40}}(?:[-_](?![A-Z][a-z])[A-Za-z0-9]{{1,40}}){{0,10}}(?:=/?{_STEPS}(?:,{_NAME})*)?"
    "|-[A-Za-z](?![-'])"
)
_ROOTED = rf"(?:~/|\.{{1,2}}[/\\]|/(?=\.?[A-Za-z_]{{2}})(?<![>*`#+]/)|\\\\|[A-Z]:[/\\]){_STEPS}"
_WINDOWS = rf"[A-Z]:\\(?:{_NAME}(?: {_NAME}| \(x86\)){{0,3}}\\){{0,40}}(?:{_STEPS})?"
# `and/or` and `read/write/run` are words. A path shows itself by an ending, a `_` or a backslash.
_RELATIVE = (
    r"(?=[\w*.$%-]{1,100}+[/\\])(?=[\w*./$%-]{0,300}?(?:[\w*]\.[a-z]|[a-z]_[a-z]|\\(?![nt][A-Z])\w|\$[A-Z]))"
    rf"{_STEP}[/\\]{_STEPS}"
)
_FILE = (
    r"(?:\*|[A-Za-z][A-Za-z0-9_-]{1,60}+)(?:\.[a-z][a-z0-9_]{1,30}+){1,5}+|\.[a-z][a-z0-9]{1,15}"
    r"|(?<![^ (])\.[A-Z][A-Z0-9]{1,5}"
)


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    """Keep an option such as `-name` whole, in a language where it cannot be a word."""
    if not setting.has_dash_options:
        return None
    return hiding(segment, r"(?<![^ (\"'])-[A-Za-z]{2,20}(?:-[a-z]{1,20}){0,5}(?![\w-])")


SYNTAX = Syntax(
    r"[/\\]|\.(?:[a-z]|[A-Z]{2})|-(?<![A-Za-z0-9]-)[-A-Za-z]",
    {"code": rf"{_START}(?:{_OPTION}|{_WINDOWS}|{_ROOTED}|{_RELATIVE}|{_FILE}){_END}"},
    take_apart=_take_apart,
)
