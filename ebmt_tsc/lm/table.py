"""An estimated model as a hash table that can be memory-mapped and probed from compiled code.

The chart search asks for millions of n-grams a second. KenLM's Python interface is several times
too slow for that, and it must parse an ARPA file at every start. A test holds the two equal.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lm.kneser_ney import Estimate

_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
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
    parts = []
    keys = np.zeros(1, np.uint64)
    for order in model.orders:
        keys = (keys[order.context] + order.word.astype(np.uint64) + np.uint64(1)) * _MULTIPLIER
        part = np.empty(len(keys), _ENTRY)
        part["key"] = keys
        part["log_probability"] = order.log_probability * np.log(10)
        part["log_backoff"] = order.log_backoff * np.log(10)
        parts.append(part)
    ngrams = np.concatenate(parts)
    ngrams = ngrams[np.argsort(ngrams["key"])]
    slots, rank = len(ngrams) * 3 // 2, np.arange(len(ngrams))
    first = ((ngrams["key"] >> np.uint64(32)) * np.uint64(slots) >> np.uint64(32)).astype(np.int64)
    place = np.maximum.accumulate(first - rank) + rank
    entries = np.zeros(max(slots, place[-1] + 1) + 1, _ENTRY)
    entries[place] = ngrams
    return NgramTable(Vocabulary(model.words), np.array([len(model.orders), slots]), entries)
