"""Per-word statistics from which a TSC's scores follow by a sum or a minimum."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.store.arrays import Floats, Ints, owners
from ebmt_tsc.store.pairs import Side

_LONGEST_COUNTED = 4


@dataclass(frozen=True)
class WordScores:
    """By position in the corpus. The lexical weights are those of Koehn et al. (2003)."""

    source_given_target: Floats
    """ln of the mean p(source word | target word) over a source word's links."""
    target_given_source: Floats
    target_ngram_count: Ints
    """How often the 1, 2, 3 and 4 target words from here occur."""


def make_word_scores(source: Side, target: Side) -> WordScores:
    """Score both sides."""
    counts, ngram = [], np.zeros(len(target.word), np.int64)
    for n in range(_LONGEST_COUNTED):
        keys = (ngram << 32) + np.roll(target.word, -n)
        _, ngram, count = np.unique(keys, return_inverse=True, return_counts=True)
        counts.append(count[ngram].astype(np.int32))
    return WordScores(_given(source, target), _given(target, source), np.stack(counts, axis=1))


def _given(side: Side, other: Side) -> Floats:
    """Return ln p(word of `side` | its linked words), where an unlinked word is given null."""
    position, links = owners(side.link_start), np.diff(side.link_start)
    given = other.word[side.links].astype(np.int64)
    _, pair, together = np.unique(
        (given << 32) + side.word[position], return_inverse=True, return_counts=True
    )
    total = np.bincount(other.word, np.maximum(np.diff(other.link_start), 1))
    mean: NDArray[np.float64] = np.bincount(
        position, together[pair] / total[given], len(links)
    ) / np.maximum(links, 1)
    unlinked = side.word[links == 0]
    mean[links == 0] = np.bincount(unlinked)[unlinked] / max(len(unlinked), 1)
    return np.log(mean).astype(np.float32)
