"""Changing the case of letters as a language does. Python's own rules are wrong for Turkish."""

from __future__ import annotations

import re
import unicodedata

from ebmt_tsc.languages.records import Language

_GREEK_ACCENT = re.compile("(?<=[Α-Ω])\u0301")


def lower(word: str, language: Language) -> str:
    """Return a word in small letters."""
    return (word.replace("I", "ı") if language.has_dotless_i else word).replace("İ", "i").lower()


def upper(word: str, language: Language) -> str:
    """Return a word in capitals, in which Greek has no accents."""
    capitals = (word.replace("i", "İ") if language.has_dotless_i else word).upper()
    if capitals.isascii():
        return capitals
    bare = _GREEK_ACCENT.sub("", unicodedata.normalize("NFD", capitals))
    return unicodedata.normalize("NFC", bare)


def capital(word: str, language: Language) -> str:
    """Return a word with a capital first. One such as `iOS` has its own case, and stays."""
    if not word.islower():
        return word
    if language.digraphs and word[:2] in language.digraphs.split():
        return word[:2].upper() + word[2:]
    return ("İ" if language.has_dotless_i and word[0] == "i" else word[0].title()) + word[1:]
