"""How the memory joins two nouns, where nouns have capitals: `Animationsname`, `Pixel-Raster`."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.store.examples import Store

HYPHEN, SPACE = "-", " "
_LINKS = "", "s", "n", "e", "en", "es", "er"
_SHORTEST_NOUN = 3


class NounJoints:
    """Counted from the store when a noun is first asked about."""

    def __init__(self, store: Store) -> None:
        self._words, self._text = store.target_words, store.target.word
        self._starts = store.target.start
        self._after = lru_cache(maxsize=1 << 12)(self._followers)
        self._usual = lru_cache(maxsize=1 << 12)(self._usual_joint)

    def is_noun(self, word: str) -> bool:
        """Return whether the memory gives a word a capital inside a sentence, as a rule."""
        return word[0].isupper() and self._count(word) > self._count(word.lower())

    def between(self, first: str, second: str) -> str:
        """Return a space, a hyphen, or the letters that link the parts of one word; maybe none."""
        if self._words.get(second) in self._after(first):
            return SPACE
        if not (first.istitle() and second.istitle() and (first + second).isalpha()):
            return HYPHEN
        return next(iter(self._links(first, second.lower())), self._usual(first))

    def _usual_joint(self, first: str) -> str:
        seen = Counter(self._links(first))
        seen[HYPHEN] = self._after(first)[self._words.get(HYPHEN)]
        joint, count = seen.most_common(1)[0]
        return joint if count else HYPHEN

    def _links(self, first: str, second: str = "") -> list[str]:
        """Return the linking letters of each stored compound that begins with a noun."""
        words, found = self._sorted, []
        for word in words[bisect_left(words, first) : bisect_left(words, first + "\uffff")]:
            for link in _LINKS:
                rest = word.removeprefix(first + link)
                is_part = len(rest) >= _SHORTEST_NOUN and rest.islower() and second in ("", rest)
                if is_part and self.is_noun(rest.capitalize()):
                    found.append(link)
                    break
        return found

    def _followers(self, word: str) -> Counter[int]:
        return Counter(self._following(self._text == self._words.get(word)).tolist())

    def _following(self, chosen: NDArray[np.bool_]) -> NDArray[np.int32]:
        """Return the words that follow some places of the corpus in the same sentence."""
        chosen[self._starts[1:] - 1] = False
        return self._text[1:][chosen[:-1]]

    def _count(self, word: str) -> int:
        return self._counts.item(n) if (n := self._words.get(word)) >= 0 else 0

    @cached_property
    def _counts(self) -> NDArray[np.intp]:
        """How often each word follows one in lower case, in the same sentence."""
        is_small = np.array([word[0].islower() for word in self._words.words])
        return np.bincount(self._following(is_small[self._text]), minlength=len(self._words))

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(word for word in self._words.words if word[0].isupper())
