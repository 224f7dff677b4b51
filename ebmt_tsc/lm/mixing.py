"""One back-off model that is the linear interpolation of two texts' Kneser-Ney models."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ebmt_tsc.formats.arpa import Ngrams
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lm.kneser_ney import Counted, Estimate, count_ngrams, smoothed
from ebmt_tsc.spool.columns import Array, computed, concatenated, histogram, picked

_LEAST_MASS = 1e-9


def mixed(
    main: Iterable[Sequence[str]], other: Iterable[Sequence[str]], order: int, share: float
) -> Estimate:
    """Give the model of `other` that `share` of the probability, however long its text is.

    Each n-gram of either text gets its exact mixture. The rest back off, with weights that make
    each context sum to one.
    """
    first = Packed.of(main)
    text = first.followed_by(Packed.of(other))
    both, seam = count_ngrams(text, order), len(first.flat.word) + 2 * len(first)
    (ours, discounts), (theirs, _) = (
        smoothed([replace(c, count=histogram(c.ending_at[part], len(c.word))) for c in both])
        for part in (slice(seam), slice(seam, None))
    )

    def mixture(a: Array, b: Array, some: slice) -> Array:
        return np.asarray((1 - share) * 10.0 ** a[some] + share * 10.0 ** b[some])

    shares = [
        computed(partial(mixture, a.log_probability, b.log_probability), len(a.word))
        for a, b in zip(ours, theirs, strict=True)
    ]
    backoffs = [*map(concatenated, map(_log_backoffs, both[1:], shares[1:], shares))]
    orders = [
        Ngrams(grams.context, grams.word, _logarithms(probability), backoff)
        for grams, probability, backoff in zip(
            both, shares, [*backoffs, ours[-1].log_backoff], strict=True
        )
    ]
    return Estimate(text.items, orders, discounts)


def _logarithms(values: Array) -> Array:
    return computed(lambda some: np.log10(values[some]), len(values))


def _log_backoffs(grams: Counted, longer: Array, shorter: Array) -> Iterator[Array]:
    for contexts, some, context in grams.by_context(len(shorter)):
        left, left_below = (
            np.maximum(1 - np.bincount(context, own, contexts.stop - contexts.start), _LEAST_MASS)
            for own in (longer[some], picked(shorter, grams.suffix[some]))
        )
        yield np.log10(left / left_below)
