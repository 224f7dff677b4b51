"""Fitting the confidence on `dev`, and how well the fit follows chrF on `test`."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterable
from unittest.mock import patch

import numpy as np
from sacrebleu.metrics import CHRF

from benchmarks.localised import GODOT, PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH, DataSet
from benchmarks.measure import print_table
from ebmt_tsc import Translation, Translator
from ebmt_tsc.decoding import confidence as model
from ebmt_tsc.result import Method

_FEW = GODOT[0], GODOT[2], TATOEBA_DE, TATOEBA_ZH
_SEARCHES = {  # the options, the data, and the lines taken from each dev and test set
    "default": ({}, (*GODOT[:3], PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH), 300),
    "paper": ({"preset": "paper"}, _FEW, 100),
    "transfer": ({"engine": "transfer"}, _FEW, 100),
}
Scored = list[tuple[Translation, float]]
"""Translations, each with its chrF from 0 to 1."""


def confidence() -> None:
    """Print the weights for `decoding/confidence.py`, and their results on `test`."""
    printed, rows = [], []
    for search, (options, sets, lines) in _SEARCHES.items():
        parts = {data.name: _dev_and_test(data, options, lines) for data in sets}
        weights = _fitted(case for dev, _ in parts.values() for case in dev)
        if search != "default":  # the few repairs are the default engine's to fit
            weights.pop("near", None)
        printed += weights.items()
        with patch.dict(model._WEIGHTS, weights):
            rows += [[search, name, *_agreement(test)] for name, (_, test) in parts.items()]
    print_table("Confidence, fitted on dev", ["made by", "weights"], printed)
    header = ["search", "data", "mean confidence", "mean chrF", "Pearson"]
    print_table("Confidence on test", [*header, "chrF, lowest fifth", "highest fifth"], rows)


def _dev_and_test(data: DataSet, options: dict[str, str], lines: int) -> list[Scored]:
    translator, chrf, parts = Translator.load(data.model(), **options), CHRF(), []
    for part in ("dev", "test"):
        pairs = list(zip(*data.part(part), strict=True))
        sample = random.Random(1).sample(pairs, min(lines, len(pairs)))
        results = translator.translate_all([source for source, _ in sample])
        parts.append(
            [
                (result, chrf.sentence_score(result.text, [reference]).score / 100)
                for result, (_, reference) in zip(results, sample, strict=True)
            ]
        )
    return parts


def _fitted(cases: Iterable[tuple[Translation, float]]) -> dict[str, dict[str, float]]:
    """Fit on single sentences without warnings: a warning's penalty is applied afterwards."""
    grouped = defaultdict(list)
    for result, chrf in cases:
        is_one_sentence = sum(step.parent is None for step in result.steps) == 1
        if is_one_sentence and not result.warnings and result.steps[0].method is not Method.MEMORY:
            name, features = model.confidence_features(result.steps, result.words)
            grouped[name].append((features, chrf))
    found = {}
    for name, own in grouped.items():
        rows = np.array([list(features.values()) for features, _ in own])
        weights = logistic_weights(rows, np.array([chrf for _, chrf in own]))
        found[name] = dict(zip(own[0][0], weights.round(2).tolist(), strict=True))
    return found


def _agreement(cases: Scored) -> list[str]:
    sureness = np.array(
        [model.despite(model.confidence(r.steps, r.words), r.warnings) for r, _ in cases]
    )
    scores = np.array([chrf for _, chrf in cases])
    lowest, *_, highest = np.array_split(scores[sureness.argsort()], 5)
    pearson = np.corrcoef(sureness, scores)[0, 1]
    figures = sureness.mean(), scores.mean(), pearson, lowest.mean(), highest.mean()
    return [f"{figure:.2f}" for figure in figures]


def logistic_weights(rows: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Logistic regression by Newton's method, with a little ridge."""
    weights, ridge = np.zeros(rows.shape[1]), np.eye(rows.shape[1])
    for _ in range(20):
        predicted = 1 / (1 + np.exp(-rows @ weights))
        curvature = rows.T * (predicted * (1 - predicted)) @ rows + ridge
        weights += np.linalg.solve(curvature, rows.T @ (scores - predicted) - weights)
    return weights
