"""Searching a source once, for all the keystrokes of its translation."""

from __future__ import annotations

import gc
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

from ebmt_tsc.completing.candidates import Translations
from ebmt_tsc.completing.corpus_words import CorpusWords
from ebmt_tsc.completing.searched_source import SearchedSource
from ebmt_tsc.learning.constraints.user_data import UserData
from ebmt_tsc.result import Translation
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.tokenise import matching_key, word_key

_DRAFTS = 16
_REMEMBERED_SOURCES = 32


class Completer:
    """Caches each source's n-best list, from `translate`, until a correction or term changes."""

    def __init__(
        self,
        model: Model,
        user_data: UserData,
        translate: Callable[[Segment, int], Sequence[Translation]],
    ) -> None:
        self._model, self._user_data, self._translate = model, user_data, translate
        self._searched = lru_cache(maxsize=_REMEMBERED_SOURCES)(self._search)

    def complete(self, segment: Segment, prefix: str) -> Translation:
        """Return the best translation that starts with `prefix`."""
        self._user_data.refresh()
        searched = self._searched(segment, self._user_data.version)
        # A keystroke makes thousands of short-lived objects and no cycles. They would set off full
        # collections, each of which takes longer than twenty keystrokes.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return searched.complete(prefix)
        finally:
            if was_collecting:
                gc.enable()

    def _search(self, segment: Segment, _version: object) -> SearchedSource:
        drafts = self._translate(segment, _DRAFTS)
        words = drafts[0].source_words
        forbidden = {word_key(term.target) for term in self._user_data.of_terms(words).forbidden}
        table = self._word_table(words)
        return SearchedSource(self._model, self._corpus, segment.text, drafts, table, forbidden)

    def _word_table(self, words: Sequence[str]) -> Translations:
        """Every listed translation counts, since one typed letter rules out most of them."""
        store, table = self._model.store, dict[str, dict[int, float]]()
        rows = store.word_rows
        for position, word in enumerate(words):
            number = store.source_words.get(matching_key(word)) if word[:1].isalpha() else -1
            for row in range(rows.start[number], rows.start[number + 1]) if number >= 0 else ():
                target = store.target_words.words[rows.target[row]] if rows.target[row] >= 0 else ""
                if target[:1].isalpha() and target.isprintable():
                    own = table.setdefault(word_key(target), {})
                    own[position] = own.get(position, 0.0) + float(rows.probability[row])
        return table

    @cached_property
    def _corpus(self) -> CorpusWords:
        return CorpusWords(self._model)
