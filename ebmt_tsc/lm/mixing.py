"""One back-off model that is the linear interpolation of two texts' Kneser-Ney models."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.formats.arpa import BEGIN, MARKERS, Ngrams
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lm.kneser_ney import Counted, Estimate, count_ngrams, numbered_text, smoothed

_LEAST_MASS = 1e-9


def mixed(
    main: Iterable[Sequence[str]], other: Iterable[Sequence[str]], order: int, share: float
) -> Estimate:
    """Give the model of `other` that `share` of the probability, however long its text is.

    Each n-gram of either text gets its exact mixture. The rest back off, with weights that make
    each context sum to one.
    """
    first = Packed(main)
    words, text = numbered_text(chain(first, other))
    size = len(words) + len(MARKERS)
    both = count_ngrams(text, size, order)
    own = list(_counted_in(text[: sum(len(sentence) + 2 for sentence in first)], both, size))
    del text
    rest = [replace(a, count=a.count - b.count) for a, b in zip(both, own, strict=True)]
    (ours, discounts), (theirs, _) = smoothed(own, size), smoothed(rest, size)
    shares = [
        (1 - share) * 10.0**a.log_probability + share * 10.0**b.log_probability
        for a, b in zip(ours, theirs, strict=True)
    ]
    backoffs = [*map(_backoffs, both[1:], shares[1:], shares), np.ones(len(shares[-1]))]
    orders = [
        Ngrams(grams.context, grams.word, np.log10(probability), np.log10(backoff))
        for grams, probability, backoff in zip(both, shares, backoffs, strict=True)
    ]
    return Estimate(words, orders, discounts)


def _counted_in(text: NDArray[np.int32], listed: list[Counted], size: int) -> Iterator[Counted]:
    """Count the `listed` n-grams in a part of the text that they came from."""
    yield replace(listed[0], count=np.bincount(text, minlength=size).astype(np.int32))
    ending_at = text.astype(np.int64)
    for grams in listed[1:]:
        ends = np.flatnonzero((text[1:] != BEGIN) & (ending_at[:-1] >= 0)) + 1
        keys = grams.context.astype(np.int64) * size + grams.word
        numbers = keys.searchsorted(ending_at[ends - 1] * size + text[ends])
        ending_at = np.full(len(text), -1, np.int64)
        ending_at[ends] = numbers
        yield replace(grams, count=np.bincount(numbers, minlength=len(keys)).astype(np.int32))


def _backoffs(
    grams: Counted, longer: NDArray[np.float64], shorter: NDArray[np.float64]
) -> NDArray[np.float64]:
    left, left_below = (
        np.maximum(1 - np.bincount(grams.context, listed, len(shorter)), _LEAST_MASS)
        for listed in (longer, shorter[grams.suffix])
    )
    return np.asarray(left / left_below, np.float64)
