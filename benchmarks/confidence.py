"""Fitting the confidence on dev, and how well it follows chrF on test."""

from __future__ import annotations

import numpy as np
from sacrebleu.metrics import CHRF

from benchmarks.measure import print_table
from benchmarks.systems import tuned, view
from ebmt_tsc import Translation, Translator
from ebmt_tsc.config import HeldOutSettings
from ebmt_tsc.decoding.confidence import confidence_features
from ebmt_tsc.text.lines import read_lines

_SEARCHES = {"chart": {}, "paper": {"preset": "paper"}, "transfer": {"engine": "transfer"}}


def confidence() -> None:
    """Print the weights that dev gives, then the correlations of the shipped ones on test."""
    config = tuned("tatoeba")
    model, fitted, table = view(config.model), [], []
    for name, search in _SEARCHES.items():
        results, scores = _scored(Translator.load(model, **search), config.dev)
        described = [confidence_features(result.steps, result.words) for result in results]
        usable = [
            n
            for n, result in enumerate(results)
            if described[n][0] == name and sum(step.parent is None for step in result.steps) == 1
        ]
        weights = logistic_weights(
            np.array([list(described[n][1].values()) for n in usable]), scores[usable]
        )
        fitted.append(
            [name, dict(zip(described[usable[0]][1], weights.round(2).tolist(), strict=True))]
        )
        results, scores = _scored(Translator.load(model, **search), config.test)
        sureness = np.array([result.confidence for result in results])
        ranks = [column.argsort().argsort() for column in (sureness, scores)]
        fifths = [
            f"{100 * part.mean():.1f}" for part in np.array_split(scores[sureness.argsort()], 5)
        ]
        pearson, spearman = np.corrcoef(sureness, scores)[0, 1], np.corrcoef(*ranks)[0, 1]
        table.append([name, f"{pearson:.2f}", f"{spearman:.2f}", " / ".join(fifths)])
    print_table("Confidence, fitted on dev", ["search", "weights"], fitted)
    print_table(
        "Confidence on test",
        ["search", "Pearson", "Spearman", "chrF by fifth of confidence"],
        table,
    )


def _scored(
    translator: Translator, held_out: HeldOutSettings
) -> tuple[list[Translation], np.ndarray]:
    results, chrf = translator.translate_all(read_lines(held_out.source)), CHRF()
    pairs = zip(results, read_lines(held_out.references[0]), strict=True)
    return results, np.array(
        [chrf.sentence_score(r.text, [wanted]).score / 100 for r, wanted in pairs]
    )


def logistic_weights(rows: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Logistic regression by Newton's method, with a little ridge."""
    weights, ridge = np.zeros(rows.shape[1]), np.eye(rows.shape[1])
    for _ in range(20):
        predicted = 1 / (1 + np.exp(-rows @ weights))
        curvature = rows.T * (predicted * (1 - predicted)) @ rows + ridge
        weights += np.linalg.solve(curvature, rows.T @ (scores - predicted) - weights)
    return weights
