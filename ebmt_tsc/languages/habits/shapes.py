"""The kinds of token that spacing depends on."""

from __future__ import annotations

import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ebmt_tsc.markup.placeholders import kind_of

HAN, NUMBER, VARIABLE, CODE, NEWLINE = "HAN", "NUMBER", "VARIABLE", "CODE", "NEWLINE"
PREFIX, SUFFIX = "PREFIX", "SUFFIX"
SLOTS = frozenset({NUMBER, VARIABLE, CODE, "TAG"})
IN_PHRASES = frozenset({"THAI", "LAO", "KHMER", "MYANMAR", "TIBETAN"})
"""Scripts that have spaces between phrases, but none between words."""
_OF_HAN = ("CJK", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC", "HALFWIDTH", "FULLWIDTH", "BOPOMOFO")


class Shape(NamedTuple):
    """What a token is at its `start` and at its `end`: a script, a kind of slot, or a mark."""

    start: str
    end: str
    is_mark: bool = False


@lru_cache(maxsize=1 << 16)
def shape_of(token: str) -> Shape:
    """`d'` ends as a prefix, and the Turkish `'de` starts as a suffix, as does `(s)`."""
    if token == "%%":
        return Shape("%", "%", True)
    if kind := kind_of(token):
        name = CODE if kind == "emphasis" else kind.upper()
        return Shape(name, name)
    if not (letters := [c for c in token if c.isalnum()]):
        return Shape(token, token, True)
    is_quoted = token[0] == token[-1]
    is_suffix = (token[0] in "'’" and not is_quoted) or (token[0] == "(" and " " not in token)
    return Shape(
        SUFFIX if is_suffix else _script(letters[0]),
        PREFIX if token[-1] in "'’" and not is_quoted else _script(letters[-1]),
    )


def _script(letter: str) -> str:
    if letter.isascii():
        return "LATIN"
    if letter.isdecimal() and not "０" <= letter <= "９":
        return NUMBER
    name = unicodedata.name(letter, "CJK").split()[0]
    return HAN if name.startswith(_OF_HAN) else name
