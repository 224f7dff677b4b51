"""Telling ALL CAPITALS and Title Case from the case of an ordinary sentence."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Literal

from ebmt_tsc.markup.placeholders import CLASSES, kind_of

Style = Literal["", "title", "word"]
LONGEST_ACRONYM = 4
LONGEST_SMALL_WORD = 3
_SMALL_IN_TITLES = re.compile(
    "an?|the|and|n?or|but|a[st]|by|for|from|[io]n(to)?|off?|out|over|per|to|up|via|vs|with|is|are|'s"
)


def capitals_in(words: Sequence[str]) -> int:
    """Return how many capitals some words have, or 0 if they have a small letter too."""
    count = 0
    for word in words:
        if not kind_of(word):
            if any(map(str.islower, word.replace("ß", ""))):
                return 0
            count += sum(map(str.isupper, word))
    return count


def is_shouted_pair(source: Sequence[str], target: Sequence[str]) -> bool:
    """Return whether both sides are all in capitals, and are more than acronyms."""
    theirs = capitals_in(source)
    ours = theirs and capitals_in([word for word in target if word not in CLASSES])
    return bool(ours) and max(ours, theirs) > LONGEST_ACRONYM


def heading_style(words: Sequence[str]) -> Style:
    """Return `title` for `Add to Scene`, and `word` for `Add`, which could be a title too.

    Only short words go without a capital in a title, and never the last.
    """
    style: Style = ""
    is_first, is_open = True, False
    for word in words:
        if word[0].islower():
            if is_first or len(word) > LONGEST_SMALL_WORD + 1:
                return ""
            is_open = True
        elif word[0].isupper():
            if word[1:2].islower():
                style = "word" if is_first else "title"
            is_first = is_open = False
    return "" if is_open else style


def is_named(words: Sequence[str], position: int) -> bool:
    """Return whether a word has a capital in the middle of a sentence that is no title."""
    return (
        position > 0
        and words[position][0].isupper()
        and words[position - 1][-1].isalnum()
        and any(word.islower() and not _SMALL_IN_TITLES.fullmatch(word) for word in words[1:])
    )


def after_colons(words: Sequence[str]) -> list[int]:
    """Return the positions of the words that follow a colon."""
    return [n for n in range(1, len(words)) if words[n - 1] == ":" and words[n][0].isalpha()]


def has_capital_after_colon(words: Sequence[str]) -> bool:
    """Return whether some words are like `Warning: This is slow`."""
    return ":" in words and any(words[n].istitle() for n in after_colons(words))
