"""Cutting text between spaces into words, in any language but English and Chinese."""

from __future__ import annotations

from functools import cache

import regex

from ebmt_tsc.languages.records import Language
from ebmt_tsc.text.scripts import IN_PHRASES, UNSPACED

_MARK = r"\p{M}\u200c\u200d\u00ad"
_CASED = r"\p{Latin}\p{Cyrillic}\p{Greek}\p{Armenian}\d_"
_OF_A_CASED_WORD = rf"[{_CASED}][{_CASED}{_MARK}·ʼʻ]*"
_OF_ANOTHER_WORD = rf"(?:(?![{_CASED}{UNSPACED}{IN_PHRASES}])[\w{_MARK}׳״])+"
_OPTIONAL_ENDING = r"(?<=\p{Ll})\(\p{Ll}{1,5}\)\p{Ll}*"
_OTHER_PARTICLE = r"\(\p{Hangul}{1,2}\)\p{Hangul}*"
_APOSTROPHES = {
    "": rf"{_OF_A_CASED_WORD}(?:'{_OF_A_CASED_WORD})*",
    "elides": rf"{_OF_A_CASED_WORD}(?:(?<=\p{{L}})'(?=\p{{L}})|(?<=\b(?i:[cdjlmnst]|\w*qu))'$)?",
    "begins a suffix": rf"(?:(?<=[\w)\"”%])'(?=\p{{L}}))?{_OF_A_CASED_WORD}",
}
_APOSTROPHE = regex.compile(r"(?<=[\p{L}\d)])’(?=\p{L})")
_IS_JAPANESE = regex.compile(f"[{UNSPACED}]").match


def split_words(chunk: str, language: Language) -> list[str]:
    """Hyphens stand apart, as do French `l'`, Turkish `'de` and the `(en)` of `Datei(en)`.

    A change of script ends a word, so that a Korean particle is free of its Latin noun.
    """
    if language.apostrophe == "elides" and len(chunk) > 1 and chunk[-2] in "cdjlmnstuCDJLMNST":
        chunk = regex.sub(r"(?<=^\W*(?i:[cdjlmnst]|\w*qu))’$", "'", chunk)
    words: list[str] = []
    for found in _pattern(language.apostrophe).finditer(_APOSTROPHE.sub("'", chunk)):
        if found["phrase"] or (found["han"] and language.breaker == "icu"):
            words += _by_dictionary(found[0], language.code)
        elif found["han"]:
            words += found[0]
        else:
            words.append(found[0])
    return words


@cache
def _pattern(apostrophe: str) -> regex.Pattern[str]:
    choices = (
        r"\d+(?:[.,:٫٬]\d+)+",
        rf"(?P<phrase>[[{IN_PHRASES}]&&[\p{{L}}\p{{M}}]]+)",
        rf"(?P<han>[[{UNSPACED}]&&\w]+)",
        r"\(\p{Hangul}\)\p{Hangul}+",
        _APOSTROPHES[apostrophe],
        _OPTIONAL_ENDING,
        rf"{_OF_ANOTHER_WORD}(?:(?<=\p{{Hangul}}){_OTHER_PARTICLE})?",
        r"\.\.\.|--+|\X",
    )
    return regex.compile("|".join(choices), regex.VERSION1)


def _by_dictionary(run: str, code: str) -> list[str]:
    from icu4py.breakers import WordBreaker

    return list(WordBreaker(run, code))
