"""BLEU as counts that add up over sentences, for tuning and significance tests."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_ORDER = 4
Statistics = NDArray[np.float64]
"""Along the last axis: output length, reference length, four matched and four proposed counts."""


class References:
    """One sentence's tokenised references."""

    def __init__(self, references: Sequence[Sequence[str]]) -> None:
        self._lengths = sorted(map(len, references))
        self._most: Counter[tuple[str, ...]] = Counter()
        for words in references:
            self._most |= Counter(gram for n in range(_ORDER) for gram in _ngrams(words, n + 1))

    def statistics(self, words: Sequence[str]) -> list[int]:
        """Return the counts of one tokenised output."""
        matched = []
        for n in range(_ORDER):
            found = [gram for gram in _ngrams(words, n + 1) if gram in self._most]
            matched.append(sum([min(found.count(gram), self._most[gram]) for gram in set(found)]))
        closest = min(self._lengths, key=lambda length: abs(length - len(words)))
        return [len(words), closest, *matched, *(max(0, len(words) - n) for n in range(_ORDER))]


def bleu(statistics: Statistics) -> NDArray[np.float64]:
    """Return the BLEU, from 0 to 100, of summed counts."""
    s = np.maximum(statistics, 1e-9)
    precision = np.log(s[..., 2:6] / np.maximum(s[..., 6:10], 1)).mean(axis=-1)
    score: NDArray[np.float64] = 100 * np.exp(precision + np.minimum(0, 1 - s[..., 1] / s[..., 0]))
    return score


def _ngrams(words: Sequence[str], n: int) -> list[tuple[str, ...]]:
    return list(zip(*[words[start:] for start in range(n)], strict=False))
