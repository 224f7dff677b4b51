"""What the word table says of single words, for judging a translation's text."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.languages.records import Language
from ebmt_tsc.lexicon.vocabulary import UNKNOWN
from ebmt_tsc.result import Example
from ebmt_tsc.store.examples import Store

_MOST_TRANSLATIONS, _MOST_ORIGINS = 30, 3
_COMMON_SHARE, _COMMON_COUNT = 0.004, 20
_SAMPLE = 30
_OFTEN_SILENT = 0.3
_LIKELY = 0.04
_STEM, _ENDING = 4, 2
_WELL_KNOWN, _MOSTLY = 3, 0.7


class Gloss(NamedTuple):
    """A word's count, and the probability of each of its translations in lower case.

    `stems` are how the likely ones begin. A content word that `must_show` is seldom left out.
    """

    frequency: int
    translations: dict[str, float]
    stems: tuple[str, ...]
    must_show: bool

    def shows_in(self, lower_text: str) -> bool:
        """Return whether some form of a likely translation is in a text."""
        return any(map(lower_text.__contains__, self.stems))


class Glosses:
    """`of` looks a lower-case word up."""

    def __init__(self, store: Store, language: Language) -> None:
        self._store = store
        self.examples = len(store.origins.line)
        self._function_words = frozenset(language.function_words.split())
        self._common = max(_COMMON_COUNT, _COMMON_SHARE * len(store.source.word))
        self.of = lru_cache(maxsize=1 << 14)(self._of)
        self.needs_a_source = lru_cache(maxsize=1 << 14)(self._needs_a_source)

    def is_content(self, key: str) -> bool:
        """Go by the language's list of function words or, without one, by frequency."""
        if not key[0].isalpha() or "'" in key or ":" in key:
            return False
        if self._function_words:
            return key not in self._function_words
        return self._store.frequency(key) < self._common

    def examples_with(self, key: str) -> list[Example]:
        """Return a sample of the pairs whose source has a word."""
        store, places = self._store, self._store.occurrences(key)
        numbers = store.words.example[places[:: 1 + len(places) // _SAMPLE]]
        return list(map(store.origins.example, numbers.tolist()))

    def is_common_in_targets(self, word: str) -> bool:
        """Return whether a target word is as frequent as a function word."""
        number, size = self._store.target_words.get(word), len(self._store.target.word)
        least = max(_COMMON_COUNT, _COMMON_SHARE * size)
        return number != UNKNOWN and bool(self._counts[number] >= least)

    def _needs_a_source(self, word: str) -> bool:
        """Return whether a target word mostly translates a content word that must show."""
        store, number = self._store, self._store.target_words.get(word)
        if number == UNKNOWN or not word[0].isalpha() or self._counts[number] < _WELL_KNOWN:
            return False
        rows, enough = store.word_rows, _MOSTLY * self._counts[number]
        own = (rows.target == number).nonzero()[0]
        own = own[np.argsort(-rows.links[own], kind="stable")[:_MOST_ORIGINS]]
        keys = [store.source_words.words[n - 1] for n in rows.start.searchsorted(own, "right")]
        return bool(rows.links[own][[self.of(key).must_show for key in keys]].sum() >= enough)

    @cached_property
    def _counts(self) -> NDArray[np.intp]:
        return np.bincount(self._store.target.word, minlength=len(self._store.target_words))

    def _of(self, key: str) -> Gloss:
        store, translations, silent = self._store, dict[str, float](), 0.0
        rows, number = store.word_rows, store.source_words.get(key)
        first, end = rows.start[number : number + 2].tolist() if number != UNKNOWN else (0, 0)
        own = slice(first, min(end, first + _MOST_TRANSLATIONS))
        for target, share in zip(
            rows.target[own].tolist(), rows.probability[own].tolist(), strict=True
        ):
            if target == UNKNOWN:
                silent = share
            elif (word := store.target_words.words[target].lower())[0].isalnum():
                translations[word] = translations.get(word, 0) + share
        likely = [word for word, share in translations.items() if share >= _LIKELY]
        stems = [
            word[: max(_STEM, len(word) - _ENDING)]
            for word in (*likely, key)
            if len(word) > 2 or not word.isascii()
        ]
        count = store.frequency(key)
        must_show = self.is_content(key) and silent * count <= _OFTEN_SILENT * count + 1
        return Gloss(count, translations, tuple(dict.fromkeys(stems)), must_show)
