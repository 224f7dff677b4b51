"""Training `pair_model` on the links: do two words swap, and is their span translated whole?"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.spool.columns import (
    Array,
    joined,
    list_runs,
)
from ebmt_tsc.spool.ragged import items_of, owners, starts_of
from ebmt_tsc.store.arrays import Floats, Ints
from ebmt_tsc.store.generalising.pair_model import PAIR_REACH, fit_pairs
from ebmt_tsc.store.nodes import target_spans
from ebmt_tsc.store.pairs import Side

_MOST_WORDS = 250_000
"""A larger corpus is sampled, and a smaller one is gone through up to three times."""
_MOST_SLOTS = 1 << 19


def fit_swaps(source: Side, tags: Ints) -> Floats:
    """Learn whether the two words' translations change places (Tromble and Eisner 2009)."""
    links = source.links if len(source.links) else np.zeros(1, np.int32)

    def answers(i: Ints, j: Ints) -> NDArray[np.int64]:
        start = source.link_start
        ours, theirs = links.take(start[i], mode="clip"), links.take(start[j], mode="clip")
        is_told = (start[i] < start[i + 1]) & (start[j] < start[j + 1]) & (ours != theirs)
        return np.where(is_told, ours > theirs, -1)

    return _fitted(source, tags, answers)


def fit_phrases(source: Side, target: Side, tags: Ints) -> Floats:
    """Learn whether the words from the one to the other are translated as a unit."""
    return _fitted(source, tags, lambda i, j: target_spans(i, j + 1, source, target)[2])


def _fitted(
    source: Side, tags: Ints, answer: Callable[[Ints, Ints], NDArray[np.generic]]
) -> Floats:
    rng, examples = np.random.default_rng(0), len(source.start) - 1
    count = min(examples, examples * _MOST_WORDS // len(source.word))
    chosen = np.sort(rng.permutation(examples)[:count])

    def asked(some: slice) -> tuple[Array, ...]:
        own = chosen[slice(*chosen.searchsorted([some.start, some.stop]))]
        start, position = items_of(source.start, own)
        end = source.start[own + 1][owners(start)]
        answers = np.full((len(position), PAIR_REACH), -1, np.int8)
        for gap in range(PAIR_REACH):
            if (fits := position + gap + 1 < end).any():
                answers[fits, gap] = answer(position[fits], position[fits] + gap + 1)
        return np.diff(start), source.word[position], tags[position], answers

    lengths, words, tags, answers = joined(map(asked, list_runs(source.start)))
    passes = min(3, max(1, _MOST_WORDS // len(words)))
    visits = np.concatenate([rng.permutation(count) for _ in range(passes)]).astype(np.int32)
    size = min(_MOST_SLOTS, 16 << len(words).bit_length())
    return fit_pairs(starts_of(lengths), words, tags, answers, visits, size)
