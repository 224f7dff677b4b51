"""The paired bootstrap test of a difference in BLEU (Koehn 2004)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ebmt_tsc.evaluation.bleu_statistics import References, bleu
from ebmt_tsc.evaluation.metrics import tokeniser

SAMPLES = 2000


@dataclass(frozen=True)
class Comparison:
    """How far one system's BLEU is above the other's."""

    other_bleu: float
    difference: float
    interval: tuple[float, float]
    """Holds the difference in 95% of the resampled test sets."""
    p_value: float
    """The share of them in which the first system is not ahead."""


def paired_bootstrap(
    ours: Sequence[str], other: Sequence[str], references: Sequence[Sequence[str]], language: str
) -> Comparison:
    """Resample the sentences, always with the same seed."""
    tokens = tokeniser(language)
    wanted = [References(list(map(tokens, group))) for group in zip(*references, strict=True)]
    statistics = np.array(
        [
            [r.statistics(tokens(line)) for r, line in zip(wanted, lines, strict=True)]
            for lines in (ours, other)
        ],
        np.float64,
    )
    rng, size = np.random.default_rng(0), len(wanted)
    draws = (np.bincount(rng.integers(size, size=size), minlength=size) for _ in range(SAMPLES))
    scores = bleu(np.array([counts @ statistics for counts in draws]))
    differences = scores[:, 0] - scores[:, 1]
    first, second = bleu(statistics.sum(axis=1)).tolist()
    low, high = np.percentile(differences, [2.5, 97.5]).tolist()
    return Comparison(
        second, first - second, (low, high), (1 + int((differences <= 0).sum())) / (1 + SAMPLES)
    )
