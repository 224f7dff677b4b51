"""The dates in people's files, as numbers that sort."""

from __future__ import annotations

import re
from datetime import datetime, timedelta

_ISO = re.compile(
    r"\s*(\d{4})-?(\d\d)-?(\d\d)(?:[T ]\s*(\d\d?):?(\d\d)(?::?(\d\d))?(?:[.,]\d+)?"
    r"\s*(?:([+-])(\d\d):?(\d\d)?)?)?"
)
_MONTH_FIRST = re.compile(r"\s*(\d\d?)/(\d\d?)/(\d{4})")


def date_number(text: str) -> int:
    """Return a time as YYYYMMDDhhmmss in UTC, or 0 if it cannot be read.

    It may be ISO 8601 with or without separators, or start with month/day/year as in Trados.
    """
    if found := _MONTH_FIRST.match(text):
        text = f"{found[3]}-{found[1]:0>2}-{found[2]:0>2}{text[found.end() :]}"
    if not (found := _ISO.match(text)):
        return 0
    year, month, day, hour, minute, second = (int(part or 0) for part in found.groups()[:6])
    offset = timedelta(hours=int(found[8] or 0), minutes=int(found[9] or 0))
    try:
        time = datetime(year, month, day, hour, minute, min(second, 59))
        return int((time + offset if found[7] == "-" else time - offset).strftime("%Y%m%d%H%M%S"))
    except (ValueError, OverflowError):
        return 0
