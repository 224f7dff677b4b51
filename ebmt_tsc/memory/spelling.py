"""Whether two words are spellings of one word."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from rapidfuzz.distance import OSA

from ebmt_tsc.languages.records import Language
from ebmt_tsc.lexicon.inflection import is_listed
from ebmt_tsc.memory.loose_keys import gist
from ebmt_tsc.store.examples import Store

_RARE = 2
"""A slip may be in the memory this often, as when a message is stored in two contexts."""
_LONG_WORD = 9


class Spelling:
    """Goes by the language's usual variants, and by which words the memory hardly knows."""

    def __init__(self, store: Store, language: Language) -> None:
        self._store = store
        self._language = language
        self._function_words = frozenset(language.function_words.split())
        self._standard = lru_cache(maxsize=1 << 14)(self._standardised)

    def is_variant(self, stored: Sequence[str], given: Sequence[str]) -> bool:
        """`e-mail` is `email`, `colour` is `color`, and `can't` is `cannot`."""
        return gist(map(self._standard, stored)) == gist(map(self._standard, given))

    def is_slip(self, stored: str, given: str) -> bool:
        """Return whether one of two lower-case words is a mistyping of the other.

        Another ending or prefix makes another word, as in `Datei` and `Dateien`.
        """
        shorter, longer = sorted((stored, given), key=len)
        most = 1 + (len(shorter) >= _LONG_WORD and shorter[:3] == longer[:3])
        if len(longer) < 3 or not (stored + given).isalpha() or OSA.distance(stored, given) > most:
            return False
        unknown = [word for word in (stored, given) if not self._is_word(word, word == stored)]
        if self._language.has_resources:
            is_derived = longer in (f"{shorter}s", f"un{shorter}")
            return len(unknown) == 1 and (not is_derived or shorter in self._function_words)
        if sorted(stored) == sorted(given):
            return len(unknown) == 1
        is_inside = shorter[0] == longer[0] and shorter[-2:] == longer[-2:]
        return len(unknown) == 1 and is_inside and len(shorter) > 4

    def may_respell(self, stored: Sequence[str], gone: Iterable[str], given: str) -> bool:
        """Return whether a word may be a variant of some `stored`, or a slip for one `gone`."""
        return gist([self._standard(given)]) in gist(map(self._standard, stored)) or any(
            self.is_slip(word, given.lower()) for word in gone
        )

    def _is_word(self, key: str, is_stored: bool) -> bool:
        return (
            self._store.frequency(key) > _RARE * is_stored
            or key in self._function_words
            or is_listed(key, self._language.code)
        )

    def _standardised(self, word: str) -> str:
        word = word.lower().replace("’", "'")
        for variant, usual in _rules(self._language):
            word = variant.sub(usual, word)
        return word


@cache
def _rules(language: Language) -> list[tuple[re.Pattern[str], str]]:
    return [(re.compile(variant), usual) for variant, usual in language.spellings]
