"""An estimated model as a hash table that can be memory-mapped and probed from compiled code.

The chart search asks for millions of n-grams a second. KenLM's Python interface is several times
too slow for that, and it must parse an ARPA file at every start. A test holds the two equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.formats.arpa import UNKNOWN, ListedNgrams, Ngrams
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lm.kneser_ney import Estimate

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_UNKNOWN_LOG_PROBABILITY = -100  # what KenLM gives where a file has no <unk>
_SHARD_BITS = 4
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
    keys = np.zeros(1, np.uint64)
    parts = []
    for order in model.orders:
        keys = _longer(keys[order.context], order.word)
        parts.append(_entries(keys, order))
    words = model.words
    del model, order, keys  # the caller's last reference, often, and as large as the table
    return _table(words, parts)


def table_of_listed(orders: Sequence[ListedNgrams]) -> NgramTable:
    """Return the table of an ARPA file's n-grams. It has no `words`: the ids are the reader's."""
    parts = [_entries(reduce(_longer, order.words.T, np.uint64(0)), order) for order in orders]
    if UNKNOWN not in orders[0].words:
        unknown = int(_MULTIPLIER), _UNKNOWN_LOG_PROBABILITY * np.log(10), 0
        parts[0] = np.append(parts[0], np.array([unknown], _ENTRY))
    return _table([], parts)


def _longer(keys: Any, words: NDArray[np.integer]) -> Any:
    return (keys + words.astype(np.uint64) + np.uint64(1)) * _MULTIPLIER


def _entries(keys: Any, order: Ngrams | ListedNgrams) -> NDArray[np.void]:
    part = np.empty(len(keys), _ENTRY)
    part["key"] = keys
    part["log_probability"] = order.log_probability * np.log(10)
    part["log_backoff"] = order.log_backoff * np.log(10)
    return part


def _table(words: Sequence[str], orders: list[NDArray[np.void]]) -> NgramTable:
    """Sort and place the n-grams a shard at a time. The shards are ranges of keys."""
    count = sum(map(len, orders))
    slots, free = count * 3 // 2, 0
    entries = np.zeros(slots + count + 1, _ENTRY)  # the pages past the last entry stay untouched
    tops = [(order["key"] >> np.uint64(64 - _SHARD_BITS)).astype(np.uint8) for order in orders]
    for shard in range(1 << _SHARD_BITS):
        ngrams = np.concatenate([o[top == shard] for o, top in zip(orders, tops, strict=True)])
        if len(ngrams):
            ngrams, rank = ngrams[np.argsort(ngrams["key"])], np.arange(len(ngrams))
            first = (ngrams["key"] >> np.uint64(32)) * np.uint64(slots) >> np.uint64(32)
            place = np.maximum.accumulate(np.maximum(first.astype(np.int64) - rank, free)) + rank
            entries[place], free = ngrams, place[-1] + 1
    shape = np.array([len(orders), slots])
    return NgramTable(Vocabulary(words), shape, entries[: max(slots, free) + 1])
