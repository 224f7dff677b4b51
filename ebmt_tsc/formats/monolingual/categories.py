"""CLDR's plural categories as the forms that the memory knows."""

from __future__ import annotations

import re
from functools import cache

from ebmt_tsc.config import primary_language
from ebmt_tsc.segment import PluralForm

CATEGORIES = ("zero", "one", "two", "few", "many", "other")


@cache
def category_forms(language: str) -> dict[str, PluralForm]:
    """Return the categories of a language in their usual order; English's if it is unknown."""
    from babel import Locale, localedata
    from babel.plural import to_gettext

    primary = primary_language(language)
    rule = Locale(primary if localedata.exists(primary) else "en").plural_form
    stated = to_gettext(rule).partition(" plural=")[2]
    expression = re.sub(r"[\s;]", "", re.sub(r"\b[ce]\b", "0", stated))  # no count has an exponent
    used = [name for name in CATEGORIES if name in rule.tags or name == "other"]
    return {name: PluralForm(expression, index) for index, name in enumerate(used)}


def form_of(category: str, language: str) -> PluralForm | None:
    """Return a category's form. Where the language lacks `zero` or `one`, it is for that count."""
    exact = PluralForm.for_count(CATEGORIES.index(category)) if category in CATEGORIES[:3] else None
    return category_forms(language).get(category, exact)
