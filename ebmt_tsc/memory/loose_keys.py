"""Lookup keys that ignore a sentence's case, spacing, punctuation and values."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.text.scripts import squeezed
from ebmt_tsc.text.tokenise import matching_key

_SYMBOLS = frozenset("#%&@/\\§†‰")
"""Unicode files these under punctuation, but they mean something."""


def gist(words: Iterable[str]) -> str:
    """`Save 3 files?` and `save 12 files` have the same gist."""
    return "".join(map(_part, words))


@lru_cache(maxsize=1 << 14)
def is_mark(word: str) -> bool:
    """Return whether a word is punctuation or a line break."""
    if kind := kind_of(word):
        return kind == "newline"
    return all(c == "`" or (unicodedata.category(c)[0] == "P" and c not in _SYMBOLS) for c in word)


@lru_cache(maxsize=1 << 16)
def _part(word: str) -> str:
    return "" if is_mark(word) else squeezed(matching_key(word))
