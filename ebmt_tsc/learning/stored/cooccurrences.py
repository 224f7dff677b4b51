"""An inverted index of the corrections' words, as bit sets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.learning.stored.corrections import LearntTsc, StoredCorrection


class Cooccurrences:
    """For each word of either side, a bit for each correction; a later one has a higher bit."""

    def __init__(self) -> None:
        self._sides: tuple[dict[str, int], dict[str, int]] = defaultdict(int), defaultdict(int)
        self._places: dict[int, int] = {}
        self._all = 0

    def toggle(self, correction: StoredCorrection) -> None:
        """Add a correction to the index, or remove it if it is there."""
        bit = 1 << self._places.setdefault(correction.id, len(self._places))
        self._all ^= bit
        analysis = correction.analysis
        for side, words in zip(self._sides, (analysis.keys, analysis.target), strict=True):
            for word in set(words):
                side[word] ^= bit

    def after(self, correction: StoredCorrection) -> int:
        """Return the bits of the corrections that came after `correction`."""
        place = self._places[correction.id] + 1
        return self._all >> place << place

    def agreeing_and_others(self, tsc: LearntTsc) -> tuple[int, int]:
        """Of the corrections with a TSC's source words, return those that agree and the rest."""
        alike = self._holding(0, tsc.source)
        agreeing = alike & self._holding(1, tsc.target)
        return agreeing, alike ^ agreeing

    def counts(self, source: Sequence[str], target: Sequence[str]) -> NDArray[np.float64]:
        """Return how often two words came together, times the cube of Dice's coefficient."""
        ours, theirs = (
            [side.get(word, 0) for word in words]
            for side, words in zip(self._sides, (source, target), strict=True)
        )
        both = np.array([[(a & b).bit_count() for b in theirs] for a in ours], np.float64)
        either = np.add.outer([a.bit_count() for a in ours], [b.bit_count() for b in theirs])
        result: NDArray[np.float64] = both * (2 * (both + 1) / (either + 2)) ** 3
        return result

    def _holding(self, side: int, symbols: Iterable[str | int]) -> int:
        bits = self._all
        for symbol in symbols:
            if isinstance(symbol, str):
                bits &= self._sides[side].get(symbol, 0)
        return bits
