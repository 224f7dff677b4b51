"""Lexical weights on stems, which tell a chance link from one that the whole corpus bears out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.pieces import pieces_of
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.spool.columns import (
    Array,
    computed,
    histogram,
    runs,
)
from ebmt_tsc.spool.ragged import items_of, owners
from ebmt_tsc.spool.sorting import (
    occurrences,
    paired,
)
from ebmt_tsc.store.arrays import Floats, Ints
from ebmt_tsc.store.pairs import Side

_DISCOUNT = 0.8
"""A link is little evidence for itself."""
_SELDOM_UNLINKED, _PRIOR_COUNT = 0.05, 2


class PieceSide:
    """A side whose words are cut into `lexicon.pieces`, as numbers."""

    def __init__(self, side: Side, words: Sequence[str], language: str) -> None:
        counts = histogram(side.word, side.vocabulary_size())
        cut = pieces_of(dict(zip(words, counts.tolist(), strict=False)), language).values()
        self.side, (self._start, self._piece) = side, Packed(cut).flat
        self.count = np.bincount(self._piece, counts[owners(self._start)])

    def of(self, words: Ints) -> tuple[Ints, Ints]:
        """Return the pieces of some words, after the index of the word that each is from."""
        own, places = items_of(self._start, words)
        return owners(own), self._piece[places]


class _Meetings(NamedTuple):
    """Some words' pieces; and for each link of one to a `given` piece, its `row` among them."""

    position: Ints
    piece: Ints
    is_unlinked: NDArray[np.bool_]
    row: Ints
    given: Ints


def stem_scores(ours: PieceSide, theirs: PieceSide) -> Floats:
    """Return a log probability for each word of `ours`, summed over its pieces.

    For a linked word it is that of each piece given the likeliest piece that it is linked to. So
    `X` explains only half of `X-Achse`. For an unlinked word it is that of going unlinked.
    """
    side, unlinked, done = ours.side, np.zeros(len(ours.count)), 0

    def meetings(some: slice) -> _Meetings:
        position, piece = ours.of(side.word[some])
        own, links = items_of(side.link_start, position + some.start)
        index, given = theirs.of(theirs.side.word[side.links[links]])
        return _Meetings(position, piece, np.diff(own) == 0, owners(own)[index], given)

    def pairs(some: slice) -> Array:
        _, piece, is_unlinked, row, given = meetings(some)
        unlinked[:] += np.bincount(piece, is_unlinked, len(unlinked))
        return paired(given, piece[row])

    def scores(some: slice) -> Floats:
        nonlocal done
        position, piece, is_unlinked, row, given = meetings(some)
        probability = np.where(is_unlinked, of_unlinked[piece], 0)
        counts, done = together[done : done + len(row)], done + len(row)
        np.maximum.at(probability, row, np.minimum((counts - _DISCOUNT) / theirs.count[given], 1))
        return np.bincount(position, np.log(probability)).astype(np.float32)

    together = occurrences(map(pairs, runs(len(side.word))))
    of_unlinked = (unlinked - 1 + _PRIOR_COUNT * _SELDOM_UNLINKED) / (ours.count - 1 + _PRIOR_COUNT)
    return computed(scores, len(side.word))
