"""Interpolated modified Kneser-Ney estimation (Chen and Goodman 1998), as KenLM's lmplz does it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.formats.arpa import BEGIN, END, MARKERS, Ngrams
from ebmt_tsc.lexicon.sentences import Packed, Sentences
from ebmt_tsc.spool.columns import (
    Array,
    computed,
    concatenated,
    group_runs,
    histogram,
    joined,
    picked,
    runs,
)
from ebmt_tsc.spool.sorting import paired, tally, unpaired

Discounts = tuple[float, float, float]
FALLBACK_DISCOUNTS: Discounts = (0.5, 1.0, 1.5)
"""For a text so small or repetitive that its counts of counts define none."""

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
    ending_at: _Ints
    """For each place in the text, the n-gram that ends there, or -1."""

    def by_context(self, contexts: int) -> Iterator[tuple[slice, slice, _Ints]]:
        """Yield runs of the `contexts`, each with its n-grams and their contexts within the run."""
        low = 0
        for some in group_runs(self.context):
            high = int(self.context[some.stop]) if some.stop < len(self.context) else contexts
            yield slice(low, high), some, self.context[some] - low
            low = high


def estimate(sentences: Iterable[Sequence[str]], order: int) -> Estimate:
    """Estimate a model of up to `order`; lower if no sentence is that long."""
    text = Packed.of(sentences)
    return Estimate(text.items, *_smoothed(_count_ngrams(text, order)))


def _count_ngrams(sentences: Packed[str], order: int) -> list[Counted]:
    """Number the n-grams of each order. The words' ids follow the markers'."""
    text = concatenated(map(_with_markers, sentences.flat.shards()))
    size = len(sentences.items) + len(MARKERS)
    words, zeros = np.arange(size, dtype=np.int32), np.zeros(size, np.int32)
    counted = [Counted(zeros, words, zeros, histogram(text, size), words == BEGIN, text)]
    while len(counted) < order and len((longer := _longer(counted[-1], text)).word):
        counted.append(longer)
    return counted


def _smoothed(counted: Sequence[Counted]) -> tuple[list[Ngrams], list[Discounts]]:
    """Return each order's probabilities and discounts."""
    probabilities, backoffs, all_discounts = [], [], []
    below = np.array([1 / (len(counted[0].word) - 1)])
    for n, grams in enumerate(counted):
        count = _adjusted(grams, counted[n + 1]) if n + 1 < len(counted) else grams.count
        if n == 0:
            count = np.where(grams.at_start, 0, count)
        all_discounts.append(_discounts(count))
        below, logarithms, backoff = joined(_interpolated(grams, count, all_discounts[-1], below))
        probabilities.append(logarithms if n else np.where(grams.at_start, 0, logarithms))
        backoffs.append(backoff)
    backoffs = [*backoffs[1:], np.broadcast_to(0.0, len(below))]
    orders = [
        Ngrams(grams.context, grams.word, probability, backoff)
        for grams, probability, backoff in zip(counted, probabilities, backoffs, strict=True)
    ]
    return orders, all_discounts


def _with_markers(shard: Sentences) -> _Ints:
    edges = np.stack([shard.start[:-1], shard.start[1:]], axis=1).ravel()
    return np.insert(shard.word + len(MARKERS), edges, np.tile([BEGIN, END], len(edges) // 2))


def _longer(shorter: Counted, text: _Ints) -> Counted:
    """Places where no n-gram ends get the lowest key, as the text's first place does."""

    def keys(some: slice) -> tuple[Array, Array]:
        context = shorter.ending_at[np.arange(some.start, some.stop) - 1]
        is_none = (text[some] == BEGIN) | (context < 0)
        return np.where(is_none, -1, paired(context, text[some])), shorter.ending_at[some]

    def columns(some: slice) -> tuple[Array, ...]:
        context, word = unpaired(found.keys[1:][some])
        return context, word, shorter.at_start[context]

    found = tally(map(keys, runs(len(text))))
    context, word, at_start = joined(map(columns, runs(len(found.keys[1:]))))
    ending_at = computed(lambda some: found.numbers[some] - 1, len(text))
    return Counted(context, word, found.values[0][1:], found.counts[1:], at_start, ending_at)


def _adjusted(grams: Counted, longer: Counted) -> _Ints:
    """Count the different words before each n-gram, unless it begins a sentence."""
    before = histogram(longer.suffix, len(grams.count))
    return computed(lambda s: np.where(grams.at_start[s], grams.count[s], before[s]), len(before))


def _interpolated(
    grams: Counted, count: _Ints, discounts: Discounts, below: Array
) -> Iterator[tuple[Array, Array, Array]]:
    """Yield shards of the probabilities, their logarithms, and the contexts' log back-offs."""
    for contexts, some, context in grams.by_context(len(below)):
        summed = partial(np.bincount, context, minlength=contexts.stop - contexts.start)
        taken = np.array([0, *discounts])[np.minimum(count[some], 3)]
        total = summed(count[some])
        backoff = np.divide(summed(taken), total, out=np.ones(len(total)), where=total > 0)
        kept = (count[some] - taken) / np.maximum(total, 1)[context]
        probability = kept + backoff[context] * picked(below, grams.suffix[some])
        yield probability, np.log10(probability), np.log10(backoff)


def _discounts(count: _Ints) -> Discounts:
    n1, n2, n3, n4 = histogram(count, 5)[1:].tolist()
    if n1 and n2 and n3:
        y = n1 / (n1 + 2 * n2)
        found = (1 - 2 * y * n2 / n1, 2 - 3 * y * n3 / n2, 3 - 4 * y * n4 / n3)
        if min(found) > 0:
            return found
    return FALLBACK_DISCOUNTS
