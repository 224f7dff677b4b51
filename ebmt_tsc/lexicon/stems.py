"""What the forms of a word have in common."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from functools import cache, lru_cache

from ebmt_tsc.languages.records import language
from ebmt_tsc.text.scripts import IN_PHRASES, UNSPACED

_LETTERS, _SYLLABLES = 5, 2
_IS_UNSPACED = re.compile(f"[{UNSPACED}{IN_PHRASES}]").search


@cache
def stemmer(code: str) -> Callable[[str], str]:
    """Return a function from a word to its lower-case stem.

    That is Snowball's where it knows the language, and else the word's first letters.
    """
    import Stemmer

    try:
        shortened: Callable[[str], str] = Stemmer.Stemmer(language(code).code, 0).stemWord
    except KeyError:
        shortened = _beginning

    @lru_cache(maxsize=1 << 16)
    def stem(word: str) -> str:
        lower = word.lower().replace("i\u0307", "i")
        return shortened(lower) or lower if is_spelt(lower) else lower

    return stem


def _beginning(word: str) -> str:
    """Return the letters that an ending is unlikely to change. Korean's are syllables."""
    return word[: _SYLLABLES if "\uac00" <= word[0] <= "\ud7a3" else _LETTERS]


def is_spelt(word: str) -> bool:
    """Return whether a word is of letters and their marks, in a script that has spaces."""
    return (
        bool(word)
        and not _IS_UNSPACED(word)
        and (word.isalpha() or all(unicodedata.category(c)[0] in "LM" for c in word))
    )
