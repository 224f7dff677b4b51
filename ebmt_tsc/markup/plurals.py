"""A language's plural categories, from CLDR."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from ebmt_tsc.segment import PluralForm

CATEGORIES = ("zero", "one", "two", "few", "many", "other")
_COUNTS = (*range(1, 201), 0, 1_000_000)


class Category(NamedTuple):
    """Some whole numbers that are in a category, and its form as gettext would have it."""

    counts: tuple[int, ...]
    form: PluralForm


@cache
def ordinal_pattern(language: str, category: str) -> str:
    """Return how a language writes an ordinal number in figures, with `{}` for the figures."""
    from icu4py.messageformat import MessageFormat

    count = (*categories(language, ordinal=True)[category].counts, 5)[0]
    written = MessageFormat("{n, ordinal}", language).format({"n": count})
    return re.sub(r"\d+", "{}", written, count=1)


@cache
def categories(language: str, *, ordinal: bool = False) -> Mapping[str, Category]:
    """Return the categories in CLDR's order. A language that it lacks gets those of English."""
    from babel import Locale, localedata
    from babel.plural import to_gettext

    locale = Locale(language if localedata.exists(language) else "en")
    rule = locale.ordinal_form if ordinal else locale.plural_form
    # Babel leaves in the exponent of compact numbers, which gettext does not have.
    expression = re.sub(r"\b[ce]\b", "0", to_gettext(rule).split("plural=")[1])
    expression = "".join(expression.split()).rstrip(";")
    names = [name for name in CATEGORIES if name in rule.tags or name == "other"]
    chosen = {count: rule(count) for count in _COUNTS}
    return {
        name: Category(
            tuple(n for n in _COUNTS if chosen[n] == name), PluralForm(expression, index)
        )
        for index, name in enumerate(names)
    }
