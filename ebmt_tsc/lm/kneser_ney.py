"""Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998), as KenLM's lmplz does it."""

from __future__ import annotations

import itertools
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.formats.arpa import BEGIN, END, MARKERS, Ngrams

Discounts = tuple[float, float, float]
FALLBACK_DISCOUNTS: Discounts = (0.5, 1.0, 1.5)
"""For a text so small or repetitive that its counts of counts define none."""

SHARD = 1 << 20
"""Places in the text whose n-grams are sorted together."""

_MOST_SHARDS = 64
_Ints = NDArray[np.int32]


@dataclass(frozen=True)
class Estimate:
    """A model, with each order's discounts for counts of one, two, and three or more."""

    words: list[str]
    orders: list[Ngrams]
    discounts: list[Discounts]


@dataclass(frozen=True)
class Counted:
    """The n-grams of one order, sorted by their context's number and then their last word."""

    context: _Ints
    word: _Ints
    suffix: _Ints
    count: _Ints
    at_start: NDArray[np.bool_]


def estimate(sentences: Iterable[Sequence[str]], order: int) -> Estimate:
    """Estimate a model of up to `order`; lower if no sentence is that long."""
    words, text = numbered_text(sentences)
    size = len(words) + len(MARKERS)
    counted = count_ngrams(text, size, order)
    del text
    return Estimate(words, *smoothed(counted, size))


def numbered_text(sentences: Iterable[Sequence[str]]) -> tuple[list[str], _Ints]:
    """Return the words, whose ids follow the markers', and the sentences end to end as ids."""
    ids: dict[str, int] = defaultdict(itertools.count(len(MARKERS)).__next__)
    text = array("i")
    for sentence in sentences:
        text.extend([BEGIN, *map(ids.__getitem__, sentence), END])
    return list(ids), np.frombuffer(text, np.int32)


def smoothed(counted: Sequence[Counted], size: int) -> tuple[list[Ngrams], list[Discounts]]:
    """Return each order's probabilities and discounts. An n-gram may have a count of zero."""
    probabilities, backoffs, all_discounts = [], [], []
    below = np.array([1 / (size - 1)])
    for n, grams in enumerate(counted):
        count = grams.count.copy()
        if n + 1 < len(counted):
            longer = counted[n + 1]
            continuations = np.bincount(longer.suffix[longer.count > 0], minlength=len(count))
            count = np.where(grams.at_start, count, continuations)
        if n == 0:
            count[BEGIN] = 0
        discounts = _discounts(count)
        taken = np.array([0, *discounts])[np.minimum(count, 3)]
        total = np.bincount(grams.context, count, len(below))
        freed = np.bincount(grams.context, taken, len(below))
        backoff = np.divide(freed, total, out=np.ones(len(below)), where=total > 0)
        kept = (count - taken) / np.maximum(total, 1)[grams.context]
        below = kept + backoff[grams.context] * below[grams.suffix]
        probabilities.append(np.log10(below))
        backoffs.append(np.log10(backoff))
        all_discounts.append(discounts)
    probabilities[0][BEGIN] = 0
    backoffs = [*backoffs[1:], np.zeros(len(below))]
    orders = [
        Ngrams(grams.context, grams.word, probability, backoff)
        for grams, probability, backoff in zip(counted, probabilities, backoffs, strict=True)
    ]
    return orders, all_discounts


def count_ngrams(text: _Ints, size: int, order: int) -> list[Counted]:
    """Number the n-grams of each order by their context's number and their last word."""
    words, zeros = np.arange(size, dtype=np.int32), np.zeros(size, np.int32)
    unigrams = np.bincount(text, minlength=size).astype(np.int32)
    counted = [Counted(zeros, words, zeros, unigrams, words == BEGIN)]
    ending_at = text
    for _ in range(1, order):
        contexts = np.where(text[1:] == BEGIN, np.int32(-1), ending_at[:-1])
        numbers, parts, total = np.full(len(text), -1, np.int32), [], 0
        for low, high in _shards(counted[-1].count):
            ends = np.flatnonzero((contexts >= low) & (contexts < high)) + 1
            keys, first, number, count = np.unique(
                contexts[ends - 1].astype(np.int64) * size + text[ends],
                return_index=True,
                return_inverse=True,
                return_counts=True,
            )
            numbers[ends], total = total + number, total + len(keys)
            columns = *np.divmod(keys, size), ending_at[ends[first]], count
            parts.append([column.astype(np.int32) for column in columns])
        if not total:
            break
        context, word, suffix, times = map(np.concatenate, zip(*parts, strict=True))
        counted.append(Counted(context, word, suffix, times, counted[-1].at_start[context]))
        ending_at = numbers
    return counted


def _shards(counts: _Ints) -> Iterator[tuple[int, int]]:
    """Cut the contexts into runs that occur about equally often."""
    summed = np.cumsum(counts, dtype=np.int64)
    step = max(SHARD, summed[-1] // _MOST_SHARDS)
    cuts = summed.searchsorted(np.arange(step, summed[-1], step)).tolist()
    return itertools.pairwise([0, *cuts, len(counts)])


def _discounts(count: NDArray[np.integer]) -> Discounts:
    n1, n2, n3, n4 = np.bincount(np.minimum(count, 5), minlength=6)[1:5].tolist()
    if n1 and n2 and n3:
        y = n1 / (n1 + 2 * n2)
        found = (1 - 2 * y * n2 / n1, 2 - 3 * y * n3 / n2, 3 - 4 * y * n4 / n3)
        if min(found) > 0:
            return found
    return FALLBACK_DISCOUNTS
