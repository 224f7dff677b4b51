"""Patterns for dates and times. One such as `%d %B %Y` is a single slot."""

from __future__ import annotations

import re

from ebmt_tsc.markup.syntax import Syntax

_FIELD = r"%[-_0^:]?[aAbBcCdDeFfgGhHIjklmMpPrRSTuUVwWxXyYzZ]"
_BETWEEN = r"(?:[-/:.T]|[,.]? )?"
_OF_DATES_ALONE = r"%[-_0^:]?[ABbHIjMmSUWYyZ](?![A-SU-Za-z])"
_PATTERN = (
    rf"(?=(?:{_FIELD}{_BETWEEN}){{0,8}}{_OF_DATES_ALONE})"
    rf"{_FIELD}(?:{_BETWEEN}{_FIELD}){{1,20}}(?![A-Za-z])"
)


def is_date_pattern(slot: str) -> bool:
    """Return whether a slot has several fields of a date."""
    return bool(re.fullmatch(_PATTERN, slot))


def is_date_field(slot: str) -> bool:
    """Return whether a slot may be a pattern for a date, or a part of one."""
    return bool(re.fullmatch(f"{_PATTERN}|{_FIELD}", slot))


SYNTAX = Syntax("%", {"variable": _PATTERN})
