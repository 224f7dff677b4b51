"""An estimated model as a hash table that can be memory-mapped and probed from compiled code.

The chart search asks for millions of n-grams a second. KenLM's Python interface is several times
too slow for that, and it must parse an ARPA file at every start. A test holds the two equal.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.formats.arpa import UNKNOWN, ListedNgrams, Ngrams
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lm.kneser_ney import Estimate
from ebmt_tsc.spool.columns import Array, Column, concatenated, runs
from ebmt_tsc.spool.sorting import in_order

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_UNKNOWN_LOG_PROBABILITY = -100  # what KenLM gives where a file has no <unk>
_ENTRY = np.dtype(
    [("key", np.uint64), ("log_probability", np.float32), ("log_backoff", np.float32)]
)


@dataclass(frozen=True)
class NgramTable:
    """Linear probing without wrap-around; key 0 is an empty slot and the last slot is one.

    An n-gram's key is (its context's key + its last word's id + 1) x a constant. Its first slot
    is the key's top 32 bits, scaled to `shape[1]` slots. `shape[0]` is the order. Logarithms are
    natural. Word ids follow the ARPA markers, in the order of `words`.
    """

    words: Vocabulary
    shape: NDArray[np.int64]
    entries: NDArray[np.void]


def make_table(model: Estimate | None) -> NgramTable:
    """Return the table of `model`; for None, a table of order 0, which holds nothing."""
    if model is None:
        return NgramTable(Vocabulary(), np.zeros(2, np.int64), np.zeros(1, _ENTRY))
    return _table(model.words, _keyed(model.orders), [len(order.word) for order in model.orders])


def table_of_listed(orders: Sequence[ListedNgrams]) -> NgramTable:
    """Return the table of an ARPA file's n-grams. It has no `words`: the ids are the reader's."""
    parts: list[tuple[Any, ...]]
    parts = [(reduce(_longer, o.words.T, np.uint64(0)), *_scores(o, slice(None))) for o in orders]
    counts = [len(order.words) for order in orders]
    if UNKNOWN not in orders[0].words:
        scores = np.array([[_UNKNOWN_LOG_PROBABILITY * np.log(10)], [0]], np.float32)
        parts.append((np.array([_MULTIPLIER]), *scores))
        counts[0] += 1
    return _table([], parts, counts)


def _keyed(orders: Sequence[Ngrams]) -> Iterator[tuple[Array, ...]]:
    contexts = np.zeros(1, np.uint64)
    for order in orders:
        keys = Column()
        for some in runs(len(order.word)):
            keys.append(own := _longer(contexts[order.context[some]], order.word[some]))
            yield own, *_scores(order, some)
        contexts = keys.array()


def _longer(keys: Any, words: NDArray[np.integer]) -> Any:
    return (keys + words.astype(np.uint64) + np.uint64(1)) * _MULTIPLIER


def _scores(order: Ngrams | ListedNgrams, some: slice) -> Iterator[Array]:
    for scores in order.log_probability, order.log_backoff:
        yield (scores[some] * np.log(10)).astype(np.float32)


def _table(
    words: Sequence[str], shards: Iterable[Sequence[Array]], counts: list[int]
) -> NgramTable:
    """`shards` have keys and their two scores, and `counts` says how many of each order."""
    slots = sum(counts) * 3 // 2

    def stretches() -> Iterator[Array]:
        free = 0
        for shard in in_order(shards):
            if len(rank := np.arange(len(shard[0]))):
                first = (shard[0] >> np.uint64(32)) * np.uint64(slots) >> np.uint64(32)
                place = np.maximum.accumulate(np.maximum(first.astype(np.int64) - free - rank, 0))
                place += rank
                entries = np.zeros(place[-1] + 1, _ENTRY)
                for name, column in zip(_ENTRY.names or (), shard, strict=True):
                    entries[name][place] = column
                free += len(entries)
                yield entries
        yield np.zeros(max(slots - free, 0) + 1, _ENTRY)

    return NgramTable(Vocabulary(words), np.array([len(counts), slots]), concatenated(stretches()))
