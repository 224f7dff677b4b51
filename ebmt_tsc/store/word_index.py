"""From source words and runs of words to the places where they occur."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.spool.columns import (
    Array,
    computed,
    concatenated,
    histogram,
    joined,
    list_runs,
)
from ebmt_tsc.spool.ragged import owners, part_of, starts_of
from ebmt_tsc.spool.sorting import (
    chain_ranks,
    in_order,
    paired,
    places_in_order,
    unpaired,
)
from ebmt_tsc.store.arrays import Floats, Ints
from ebmt_tsc.store.pairs import Side

_OWN_BITS = 36


@dataclass(frozen=True)
class WordIndex:
    """An inverted index whose lists are sorted by what follows, which makes it a suffix array.

    The occurrences of word w are `suffixes[word_start[w]:word_start[w + 1]]`. Beside each,
    `signatures` has the `bit`s of all words before it in its sentence and of all words after, so
    that most places which lack a pattern's other words are passed over without a look.
    """

    example: Ints
    """The example that holds each source position."""
    word_start: Ints
    suffixes: Ints
    bit: Ints
    signatures: NDArray[np.uint64]
    holder_start: Ints
    holders: Ints
    """For each word, the examples that hold it."""
    weight: Floats
    """Each word's inverse document frequency."""
    example_weight: Floats
    """The sum of the weights of each example's distinct words."""

    def sentences(self, source: Side, words: Iterable[Collection[int]]) -> list[int]:
        """Return the examples whose whole source has, at each place, one of some word numbers."""
        start, suffixes, theirs = self.word_start.data, self.suffixes.data, source.word.data
        example, bounds, size = self.example.data, source.start.data, len(self.bit)

        def word_at(depth: int, position: int) -> int:
            return (
                theirs[position + depth] if position + depth < bounds[example[position] + 1] else -1
            )

        known = ([word for word in choices if 0 <= word < size] for choices in words)
        ranges = [(start[word], start[word + 1]) for word in next(known, ())]
        for depth, choices in enumerate(chain(known, [[-1]]), 1):
            if not ranges:
                return []
            key = partial(word_at, depth)
            ranges = [
                (first, bisect_right(suffixes, word, first, high, key=key))
                for low, high in ranges
                for word in choices
                if (first := bisect_left(suffixes, word, low, high, key=key)) < high
                and key(suffixes[first]) == word
            ]
        places = (position for low, high in ranges for position in suffixes[low:high])
        return [example[position] for position in places if position == bounds[example[position]]]


def make_word_index(source: Side) -> WordIndex:
    """Index the source side."""
    frequency, examples = histogram(source.word, source.vocabulary_size()), len(source.start) - 1
    rank = np.argsort(np.argsort(-frequency, kind="stable"))
    bit = np.where(rank < _OWN_BITS, rank, _OWN_BITS + rank % (64 - _OWN_BITS))

    def by_position(some: slice) -> tuple[Array, ...]:
        start, words = part_of(source.start, some)
        example, own = owners(start), np.uint64(1) << bit[source.word[words]].astype(np.uint64)
        offset = np.arange(len(own)) - start[example]
        remaining = np.diff(start)[example] - offset - 1
        before, after = _bits_before(own, offset), _bits_before(own[::-1], remaining[::-1])[::-1]
        return example + some.start, (remaining > 0).astype(np.int16), before, after

    def held(some: slice) -> Array:
        words = part_of(source.start, some)[1]
        keys: Array = np.sort(paired(source.word[words], example[words]))
        return keys.compress(np.append(True, keys[1:] != keys[:-1]))

    def example_weights(some: slice) -> Floats:
        word, holder = unpaired(held(some))
        return np.bincount(holder - some.start, weight[word]).astype(np.float32)

    example, steps, before, after = joined(map(by_position, list_runs(source.start)))
    suffixes, before, after = places_in_order(chain_ranks(source.word, steps), before, after)
    by_word = in_order([held(some)] for some in list_runs(source.start))
    word, holders = joined(unpaired(keys) for (keys,) in by_word)
    holder_count = histogram(word, len(frequency))
    weight = np.log(1 + examples / holder_count).astype(np.float32)
    return WordIndex(
        example,
        starts_of(frequency),
        suffixes,
        bit.astype(np.int32),
        computed(lambda some: np.stack([before[some], after[some]], axis=1), len(suffixes)),
        starts_of(holder_count),
        holders,
        weight,
        concatenated(map(example_weights, list_runs(source.start))),
    )


def _bits_before(own: NDArray[np.uint64], offset: NDArray[np.int64]) -> NDArray[np.uint64]:
    bits, reach = np.where(offset > 0, np.roll(own, 1), np.uint64(0)), 1
    while reach < offset.max():
        bits = bits | np.where(offset >= reach, np.roll(bits, reach), np.uint64(0))
        reach *= 2
    return bits
