"""All the syntaxes. A new one is a module in `syntaxes/`, and a line here."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib import import_module

from ebmt_tsc.markup.syntax import Syntax

LONGEST_REMEMBERED = 2000
"""No cache keeps a longer text."""
_MODULES = (
    "icu",
    "lines",
    "shortcuts",
    "rest",
    "weblate",
    "bbcode",
    "markdown",
    "maths",
    "html",
    "addresses",
    "access_keys",
    "shell",
    "strftime",
    "printf",
    "braces",
    "sigils",
    "emphasis",
    "references",
    "numbers",
)
"""An earlier syntax takes a message apart first, and wins where two slots begin together."""


@cache
def syntaxes() -> dict[Syntax, re.Pattern[str]]:
    """Return each syntax with its hint."""
    modules = (import_module(f"ebmt_tsc.markup.syntaxes.{name}") for name in _MODULES)
    return {module.SYNTAX: re.compile(module.SYNTAX.hint) for module in modules}


def hinted(text: str) -> Sequence[Syntax]:
    """Return the syntaxes that `text` may have. Plain text costs one search."""
    if text.isalpha():
        return ()
    return _hinted(text) if len(text) <= LONGEST_REMEMBERED else _hinted.__wrapped__(text)


@lru_cache(maxsize=1 << 10)
def _hinted(text: str) -> Sequence[Syntax]:
    if not _any_hint().search(text):
        return ()
    return [syntax for syntax, hint in syntaxes().items() if hint.search(text)]


@cache
def _any_hint() -> re.Pattern[str]:
    """No hint begins with a letter or a space, so a search passes over those at once."""
    return re.compile(rf"(?=[\W\d_])(?![ ,])(?:{'|'.join(syntax.hint for syntax in syntaxes())})")
