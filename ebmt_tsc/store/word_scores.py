"""Per-word statistics from which a TSC's scores follow by a sum or a minimum."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ebmt_tsc.spool.columns import (
    Array,
    computed,
    histogram,
    picked,
    runs,
)
from ebmt_tsc.spool.ragged import part_of
from ebmt_tsc.spool.sorting import (
    occurrences,
    paired,
    tally,
)
from ebmt_tsc.store.arrays import Floats, Ints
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
    size, counts = len(target.word), []

    def keys(shorter: Array, skipped: int) -> Iterator[list[Array]]:
        for some in runs(size):
            last = target.word.take(np.arange(some.start, some.stop) + skipped, mode="wrap")
            yield [paired(shorter[some], last)]

    def counted(count: Ints, ngram: Ints) -> Ints:
        return computed(lambda some: picked(count, ngram[some]), size)

    ngram, count = target.word, histogram(target.word, target.vocabulary_size())
    for n in range(_LONGEST_COUNTED):
        if n:
            _, count, _, ngram = tally(keys(ngram, n))
        counts.append(counted(count, ngram))
    rows = computed(lambda some: np.stack([own[some] for own in counts], axis=1), size)
    return WordScores(_given(source, target), _given(target, source), rows)


def _given(side: Side, other: Side) -> Floats:
    """Return ln p(word of `side` | its linked words), where an unlinked word is given null."""
    total, unlinked = np.zeros(other.vocabulary_size()), np.zeros(side.vocabulary_size())
    for some in runs(len(other.word)):
        total += np.bincount(other.word[some], np.maximum(other.links_of(some)[0], 1), len(total))

    def pairs(some: slice) -> Array:
        words, (links, position, ends) = side.word[some], side.links_of(some)
        unlinked[:] += np.bincount(words[links == 0], minlength=len(unlinked))
        return paired(other.word[ends], words[position])

    def scores(some: slice) -> Floats:
        links, position, ends = side.links_of(some)
        shares = together[part_of(side.link_start, some)[1]] / total[other.word[ends]]
        mean = np.bincount(position, shares, len(links)) / np.maximum(links, 1)
        mean[links == 0] = unlinked[side.word[some][links == 0]] / max(unlinked.sum(), 1)
        return np.log(mean).astype(np.float32)

    together = occurrences(map(pairs, runs(len(side.word))))
    return computed(scores, len(side.word))
