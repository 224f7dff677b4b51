"""Batch k-best MIRA (Cherry and Foster 2012)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.evaluation.bleu_statistics import Statistics, bleu

Vector = NDArray[np.float64]

_LARGEST_STEP = 0.004
_EPOCHS = 8
_LEAST_SPREAD = 0.3
_LENGTH_SHARPNESS = 200


@dataclass(frozen=True)
class Choices:
    """One sentence's translations: a row of features and a row of BLEU counts for each."""

    features: NDArray[np.float64]
    statistics: Statistics


def chosen(sentences: Sequence[Choices], weights: Vector) -> Statistics:
    """Return the summed counts of the translations that `weights` choose."""
    total: Statistics = np.sum(
        [s.statistics[(s.features @ weights).argmax()] for s in sentences], 0
    )
    return total


def optimise(sentences: Sequence[Choices], start: Vector, rng: np.random.Generator) -> Vector:
    """Return the averaged weights after a few passes from `start`.

    Steps are small and bounded, so a small dev set moves the weights only a little. Features are
    scaled by their spread within a sentence, so that each learns at about the same pace.
    """
    centred = [s.features - s.features.mean(axis=0) for s in sentences]
    spread = np.maximum(np.concatenate(centred).std(axis=0), _LEAST_SPREAD)
    scaled = [features / spread for features in centred]
    weights, total, average = start * spread, np.zeros(len(start)), start
    for epoch in range(_EPOCHS):
        worth = _worth_of_counts(chosen(sentences, average))
        for n in rng.permutation(len(sentences)):
            gains, scores = sentences[n].statistics @ worth, scaled[n] @ weights
            hope, fear = (scores + gains).argmax(), (scores - gains).argmax()
            loss = gains[hope] - gains[fear] - (scores[hope] - scores[fear])
            if loss > 0:
                direction = scaled[n][hope] - scaled[n][fear]
                weights += min(_LARGEST_STEP, loss / (direction @ direction + 1e-9)) * direction
            total += weights
        average = total / ((epoch + 1) * len(sentences)) / spread
    return average


def _worth_of_counts(corpus: Statistics) -> Vector:
    """Return the gradient of the corpus's BLEU times its length, with the brevity penalty eased in.

    So each sentence is judged against the background of all the others.
    """
    corpus = corpus + 1
    length, wanted = corpus[:2]
    too_short = 1 / (1 + np.exp(min(50, _LENGTH_SHARPNESS * (length / wanted - 1))))
    gradient = np.concatenate(
        [[too_short * wanted / length**2, 0], 0.25 / corpus[2:6], -0.25 / corpus[6:]]
    )
    worth: Vector = gradient * wanted * bleu(corpus) / 100
    return worth
