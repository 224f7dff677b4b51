"""Weights that raise the expected BLEU of n-best lists (Rosti et al. 2011), by gradient ascent.

BLEU hardly sees a label of three words, and takes a wrong ending for as bad as a wrong word. So
the F-score of letter trigrams is raised with it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.evaluation.bleu_statistics import Statistics

Vector = NDArray[np.float64]

_STEPS, _STEP_SIZE = 60, 0.03
_SHARPNESS = 3.0
"""Scores are multiplied by this before they become probabilities."""
_PRIOR = 24.0
"""The pull towards the prior weights, in sentences: it counts for less in a larger dev set."""
_LEAST_SPREAD = 0.2
_LENGTH_SHARPNESS = 100
_WORTH_OF_TRIGRAMS = 2.0


@dataclass(frozen=True)
class Lists:
    """A dev set's translations, with a row of features and a row of counts for each.

    The counts are BLEU's ten, the matched trigrams, and both sides' trigrams together.
    A sentence's rows are together, and `sizes` says how many it has.
    """

    features: NDArray[np.float64]
    statistics: Statistics
    sizes: NDArray[np.int64]

    def centred(self, rows: NDArray[np.float64], shares: Vector) -> NDArray[np.float64]:
        """Subtract from each row its sentence's mean, which is weighted by `shares`."""
        means = np.add.reduceat((rows.T * shares).T, np.cumsum(self.sizes) - self.sizes)
        return np.asarray(rows - np.repeat(means, self.sizes, axis=0))

    def spread(self) -> Vector:
        """Return how much each feature varies within a sentence."""
        spread: Vector = self.centred(self.features, 1 / self.sizes.repeat(self.sizes)).std(axis=0)
        return spread

    def gradient(self, weights: Vector) -> Vector:
        """Return the gradient of the objective at the expected counts."""
        scores, starts = _SHARPNESS * (self.features @ weights), np.cumsum(self.sizes) - self.sizes
        shares = np.exp(scores - np.maximum.reduceat(scores, starts).repeat(self.sizes))
        shares /= np.add.reduceat(shares, starts).repeat(self.sizes)
        gains = self.statistics @ _worth_of_counts(shares @ self.statistics)
        gradient: Vector = _SHARPNESS * (shares * self.centred(gains, shares)) @ self.features
        return gradient


def optimise(sets: Sequence[Lists], start: Vector, prior: Vector) -> Vector:
    """Return the weights that do best on all the sets alike, without straying far from `prior`.

    The steps are Adam's, on features of equal spread. None of them merely scales the weights up,
    which would raise the expectation and change no choice.
    """
    spread = np.maximum(np.mean([lists.spread() for lists in sets], axis=0), _LEAST_SPREAD)
    pull = _PRIOR / sum(len(lists.sizes) for lists in sets)
    weights, centre = start * spread, prior * spread
    mean, square = np.zeros(len(start)), np.zeros(len(start))
    for step in range(1, _STEPS + 1):
        gradient = np.mean([lists.gradient(weights / spread) for lists in sets], axis=0) / spread
        gradient -= weights * (gradient @ weights) / (weights @ weights)
        gradient -= pull * (weights - centre)
        mean, square = 0.8 * mean + 0.2 * gradient, 0.99 * square + 0.01 * gradient**2
        size = _STEP_SIZE * (1 - step / (_STEPS + 1))
        weights += size * mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-9)
    return np.asarray(weights / spread)


def _worth_of_counts(corpus: Statistics) -> Vector:
    """Return the gradient of ln BLEU and ln F by each count, with the brevity penalty eased in."""
    corpus = corpus + 1
    length, wanted = corpus[:2]
    too_short = 1 / (1 + np.exp(min(50, _LENGTH_SHARPNESS * (length / wanted - 1))))
    trigrams = _WORTH_OF_TRIGRAMS / corpus[10:] * [1, -1]
    return np.concatenate(
        [[too_short * wanted / length**2, 0], 0.25 / corpus[2:6], -0.25 / corpus[6:10], trigrams]
    )
