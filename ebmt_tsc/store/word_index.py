"""From source words and runs of words to the places where they occur."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.store.arrays import Floats, Ints, owners, starts_of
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
    example, frequency = owners(source.start), np.bincount(source.word)
    rank = np.argsort(np.argsort(-frequency, kind="stable"))
    bit = np.where(rank < _OWN_BITS, rank, _OWN_BITS + rank % (64 - _OWN_BITS))
    own = np.uint64(1) << bit[source.word].astype(np.uint64)
    offset = np.arange(len(own)) - source.start[example]
    remaining = np.diff(source.start)[example] - offset - 1
    suffixes = _suffix_array(source.word, remaining)
    before, after = _bits_before(own, offset), _bits_before(own[::-1], remaining[::-1])[::-1]
    examples = len(source.start) - 1
    held = np.sort(source.word.astype(np.int64) * examples + example)
    word, holder = np.divmod(held[np.append(True, held[1:] != held[:-1])], examples)
    holder_count = np.bincount(word)
    weight = np.log(1 + examples / holder_count).astype(np.float32)
    return WordIndex(
        example,
        starts_of(frequency),
        suffixes,
        bit.astype(np.int32),
        np.stack([before[suffixes], after[suffixes]], axis=1),
        starts_of(holder_count),
        holder.astype(np.int32),
        weight,
        np.bincount(holder, weight[word]).astype(np.float32),
    )


def _suffix_array(words: Ints, remaining: NDArray[np.int64]) -> Ints:
    """Sort the positions by the rest of their sentence, doubling the compared length each round."""
    rank, compared = words.astype(np.int64), 1
    while compared <= remaining.max():
        following = np.where(remaining >= compared, np.roll(rank, -compared) + 1, 0)
        rank = np.unique((rank << 32) + following, return_inverse=True)[1]
        compared *= 2
    return np.argsort(rank, kind="stable").astype(np.int32)


def _bits_before(own: NDArray[np.uint64], offset: NDArray[np.int64]) -> NDArray[np.uint64]:
    bits, reach = np.where(offset > 0, np.roll(own, 1), np.uint64(0)), 1
    while reach < offset.max():
        bits = bits | np.where(offset >= reach, np.roll(bits, reach), np.uint64(0))
        reach *= 2
    return bits
