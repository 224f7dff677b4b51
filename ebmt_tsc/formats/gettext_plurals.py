"""Which source text each plural form of a gettext message translates."""

from __future__ import annotations

import re
from typing import NamedTuple

from ebmt_tsc.formats.corpus_entry import Entry
from ebmt_tsc.markup.placeholders import find_placeholders
from ebmt_tsc.segment import PluralForm

_MOST_FORMS = 6


class PluralRule(NamedTuple):
    """A `Plural-Forms` header, its number of forms, and its expression without white space."""

    header: str
    forms: int
    expression: str
    is_declared: bool

    def form(self, index: int) -> PluralForm:
        """Return form number `index`."""
        return PluralForm(self.expression, index)

    def source(self, index: int, singular: str, plural: str) -> str:
        """Return the text to translate for a form.

        The first takes the singular only where it is for 1 alone or loses no placeholder by it.
        """
        if index or self.forms == 1:
            return plural
        return singular if self.forms == 2 or has_as_many_values(singular, plural) else plural


def has_as_many_values(singular: str, plural: str) -> bool:
    """Return whether a singular can serve for counts other than 1, as `One file` cannot."""
    return len(find_placeholders(singular)) == len(find_placeholders(plural))


def plural_rule(header: str, language: str) -> PluralRule:
    """Return the rule that a header states, or else the usual one for `language`."""
    count = re.search(r"nplurals\s*=\s*([1-9])\b", header)
    if not count:
        return plural_rule(_usual_header(language), language)._replace(is_declared=False)
    stated = re.search(r"\bplural\s*=([^;]+)", header)
    expression = "".join(stated[1].split()) if stated else plural_rule("", language).expression
    return PluralRule(header, min(_MOST_FORMS, int(count[1])), expression, True)


def plural_entries(
    message: Entry, line: int, plural: str, targets: dict[int, str], rule: PluralRule
) -> list[Entry]:
    """Return an entry for each of the `targets` of a message whose `plural` is on `line`.

    Just two are not extra: the singular with the first form, and the plural with the last.
    """
    forms = [
        message._replace(
            line=line,
            source=rule.source(index, message.source, plural),
            target=target,
            form=rule.form(index),
            singular=message.source,
            is_extra=True,
        )
        for index, target in targets.items()
    ]
    if forms[0].source == message.source and len(forms) > 1:
        return [
            forms[0]._replace(line=message.line, is_extra=False),
            *forms[1:-1],
            forms[-1]._replace(is_extra=False),
        ]
    if forms[-1].source != plural:  # the message has a singular form only
        only = forms[0]._replace(is_extra=False)
        return [only._replace(line=message.line), only._replace(source=plural)]
    return [message, *forms[:-1], forms[-1]._replace(is_extra=False)]


def _usual_header(language: str) -> str:
    from babel.core import UnknownLocaleError
    from babel.messages.plurals import get_plural

    try:
        return str(get_plural(re.split("[-_]", language)[0]))
    except (UnknownLocaleError, ValueError):
        return "nplurals=2; plural=(n != 1);"
