"""Tuning the default preset's weights for BLEU: decode, pool the n-best lists, optimise, repeat."""

from __future__ import annotations

import logging
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.evaluation.bleu_statistics import References, bleu
from ebmt_tsc.evaluation.metrics import tokeniser
from ebmt_tsc.evaluation.mira import Choices, optimise
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import joined
from ebmt_tsc.tsc.chart.decoder import ChartDecoder
from ebmt_tsc.tsc.chart.effort import Effort
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS

_log = logging.getLogger(__name__)
_BEAM = 16
"""Wider than the default, for longer lists to learn from."""


@dataclass(frozen=True)
class Tuned:
    """The best weights, their BLEU on the dev set, and that of the default weights."""

    weights: Mapping[str, float]
    bleu: float
    default_bleu: float


class Pool:
    """Every translation of a dev set that has been found so far.

    A line's sentences are searched as one tree, since its reference cannot be cut to match them.
    """

    def __init__(
        self, model: Model, lines: Sequence[Line], references: Sequence[Sequence[str]]
    ) -> None:
        self._model = model
        self._tokens = cache(tokeniser(model.text.target_lang))
        self._trees, self._references = [], []
        for line, *wanted in zip(lines, *references, strict=True):
            if trees := line.trees:
                self._trees.append(joined(trees))
                self._references.append(References(list(map(self._tokens, wanted))))
        self._found: list[dict[tuple[str, ...], tuple[list[float], list[int]]]] = [
            {} for _ in self._trees
        ]

    def decode(self, weights: Mapping[str, float]) -> float:
        """Add the finalists under `weights`, and return the BLEU of the best."""
        decoder = ChartDecoder(self._model, Effort.of(_BEAM), weights)
        total = np.zeros(10)
        for tree, references, found in zip(self._trees, self._references, self._found, strict=True):
            for rank, (words, features) in enumerate(decoder.finalists(tree)):
                if known := found.get(key := tuple(words)):
                    statistics = known[1]
                else:
                    statistics = references.statistics([t for w in words for t in self._tokens(w)])
                found[key] = features, statistics
                if rank == 0:
                    total += statistics
        return float(bleu(total))

    def choices(self) -> list[Choices]:
        """Return the translations of each line, with their latest features."""
        return [
            Choices(*(np.array(column, np.float64) for column in zip(*found.values(), strict=True)))
            for found in self._found
        ]


def tune(pool: Pool, seed: int, rounds: int = 5, without: Collection[str] = ()) -> Tuned:
    """Start from the default weights, and keep those of the best round.

    The features `without` stay at zero, which shows what they contribute.
    """
    rng = np.random.default_rng(seed)
    used = np.array([name not in without for name in DEFAULT_WEIGHTS])
    vector = np.array(list(DEFAULT_WEIGHTS.values())) * used
    results = []
    for number in range(rounds + 1):
        if number:
            choices = [Choices(c.features * used, c.statistics) for c in pool.choices()]
            vector = optimise(choices, vector, rng).round(4)
        weights = dict(zip(DEFAULT_WEIGHTS, vector.tolist(), strict=True))
        results.append((pool.decode(weights), weights))
        _log.info("round %d of %d: BLEU %.2f", number, rounds, results[-1][0])
    score, best = max(results, key=lambda result: result[0])
    return Tuned(best, score, results[0][0])
