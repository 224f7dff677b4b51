"""Lexical weights on stems, which tell a chance link from one that the whole corpus bears out."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.pieces import pieces_of
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.store.arrays import Floats, Ints, owners, starts_of
from ebmt_tsc.store.pairs import Side

_DISCOUNT = 0.8
"""A link is little evidence for itself."""
_SELDOM_UNLINKED, _PRIOR_COUNT = 0.05, 2


class PieceSide:
    """A side whose words are cut into `lexicon.pieces`, as numbers."""

    def __init__(self, side: Side, words: Sequence[str], language: str) -> None:
        counts = np.bincount(side.word).tolist()
        cut = pieces_of(dict(zip(words, counts, strict=False)), language).values()
        self.side = side
        self._piece = np.array(list(map(Vocabulary().add, chain.from_iterable(cut))), np.int32)
        self._start = starts_of(list(map(len, cut)))
        self.position, self.piece = self.of(side.word)
        self.count = np.bincount(self.piece)

    def of(self, words: Ints) -> tuple[Ints, Ints]:
        """Return the pieces of some words, after the index of the word that each is from."""
        own = starts_of(np.diff(self._start)[words])
        index = owners(own)
        return index, self._piece[np.arange(own[-1]) + (self._start[words] - own[:-1])[index]]


def stem_scores(ours: PieceSide, theirs: PieceSide) -> Floats:
    """Return a log probability for each word of `ours`, summed over its pieces.

    For a linked word it is that of each piece given the likeliest piece that it is linked to. So
    `X` explains only half of `X-Achse`. For an unlinked word it is that of going unlinked.
    """
    side = ours.side
    links = np.diff(side.link_start)[ours.position]
    is_unlinked = links == 0
    unlinked = np.bincount(ours.piece, is_unlinked) - 1 + _PRIOR_COUNT * _SELDOM_UNLINKED
    probability = np.where(is_unlinked, (unlinked / (ours.count - 1 + _PRIOR_COUNT))[ours.piece], 0)
    own = starts_of(links)
    row = owners(own)
    linked = side.links[np.arange(own[-1]) + (side.link_start[ours.position] - own[:-1])[row]]
    index, given = theirs.of(theirs.side.word[linked])
    row = row[index]
    together = _counts((given.astype(np.int64) << 32) + ours.piece[row])
    np.maximum.at(probability, row, np.minimum((together - _DISCOUNT) / theirs.count[given], 1))
    return np.bincount(ours.position, np.log(probability)).astype(np.float32)


def _counts(keys: NDArray[np.int64]) -> NDArray[np.int64]:
    _, number, count = np.unique(keys, return_inverse=True, return_counts=True)
    return count[number]
