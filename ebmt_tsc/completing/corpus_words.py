"""The corpus's target words: which begin with some letters, and how likely each is to come next."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from ebmt_tsc.formats.arpa import BEGIN, UNKNOWN
from ebmt_tsc.markup.placeholders import class_of
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.tokenise import word_key

_MOST_WORDS, _COMMON_WORDS = 30, 150


class CorpusWords:
    """Each word is known in its commonest case."""

    def __init__(self, model: Model) -> None:
        store = model.store
        self._words, self._scorer = store.target_words.words, model.scorer()
        self._model_ids = store.models.word_id
        counts = np.bincount(store.target.word, minlength=len(self._words))
        rising = np.argsort(counts, kind="stable").tolist()
        self._numbers = {word_key(self._words[n]): n for n in rising}
        self.common = {word_key(self._words[n]) for n in rising[-_COMMON_WORDS:]}
        self._keys = sorted(key for key in self._numbers if key[:1].isalpha() and key.isprintable())
        self._counts = counts[[self._numbers[key] for key in self._keys]]

    def beginning_with(self, key: str) -> list[str]:
        """Return the commonest words that begin so."""
        start, end = bisect_left(self._keys, key), bisect_left(self._keys, key + "\U0010ffff")
        commonest = np.argsort(-self._counts[start:end], kind="stable")[:_MOST_WORDS]
        return [self.usual(self._keys[start + n]) for n in commonest.tolist()]

    def usual(self, word: str) -> str:
        """Return a word in its commonest case."""
        number = self._numbers.get(word_key(word))
        return word if number is None else self._words[number]

    def log_probabilities(self, before: Sequence[str], keys: Sequence[str]) -> list[float]:
        """Return the language model's score for each of `keys` after the keys `before`."""
        context = [BEGIN, *map(self._id, before[-self._scorer.order :])]
        return [self._scorer.score_after(context, [self._id(key)]) for key in keys]

    def _id(self, key: str) -> int:
        number = self._numbers.get(word_key(class_of(key) or key))
        return UNKNOWN if number is None else int(self._model_ids[number])
