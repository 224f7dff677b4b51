"""What CLDR says of a language's numbers, for the habits that a memory does not show."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from ebmt_tsc.languages.records import language


class Conventions(NamedTuple):
    """`percentage` is how 0% is written."""

    decimal: str = "."
    group: str = ","
    percentage: str = "0%"


@cache
def conventions(code: str) -> Conventions:
    """Return those of the nearest locale: `de_CH` has its own, and `de_XX` those of `de`."""
    from babel import Locale, localedata

    primary, *rest = language(code).code, *re.split("[-_@.]", code)[1:]
    own = [f"{primary}_{part.title() if len(part) == 4 else part.upper()}" for part in rest]
    if not (name := next(filter(localedata.exists, [*own, primary]), None)):
        return Conventions()
    locale = Locale.parse(name)
    symbols = locale.number_symbols["latn"]
    pattern = re.sub("[\u200e\u200f]", "", locale.percent_formats[None].pattern.split(";")[0])
    return Conventions(symbols["decimal"], symbols["group"], re.sub("[#,0]+", "0", pattern))
