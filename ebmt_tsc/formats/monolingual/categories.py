"""CLDR's plural categories as the forms that the memory knows."""

from __future__ import annotations

from functools import cache

from ebmt_tsc.languages import records
from ebmt_tsc.markup.plurals import CATEGORIES, categories
from ebmt_tsc.segment import PluralForm


@cache
def category_forms(language: str) -> dict[str, PluralForm]:
    """Return the categories of a language in their usual order; English's if it is unknown."""
    return {name: own.form for name, own in categories(records.language(language).code).items()}


def form_of(category: str, language: str) -> PluralForm | None:
    """Return a category's form. Where the language lacks `zero` or `one`, it is for that count."""
    exact = PluralForm.for_count(CATEGORIES.index(category)) if category in CATEGORIES[:3] else None
    return category_forms(language).get(category, exact)
