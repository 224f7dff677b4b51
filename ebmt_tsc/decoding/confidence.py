"""How far a sentence's translation can be trusted: a logistic model of its chrF.

`make benchmark TABLES=confidence` fits it on dev sets and prints the weights. Each engine has its
own, because each reports other scores. No feature depends on a model's tuned weights.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence

from ebmt_tsc.result import CORRECTIONS, Doubt, Method, Step, Word
from ebmt_tsc.text.scripts import units

STORED, CORRECTED = 0.95, 1.0
"""The fixed confidences of a sentence that is in the corpus, and of one that was corrected."""

_WEIGHTS: Mapping[str, Mapping[str, float]] = {
    "chart": {
        "one": 0.9,
        "log_length": -0.64,
        "log_unit_length": 1.1,
        "unit_model": 0.27,
        "nearest_unigrams": 0.82,
        "nearest_ngrams": 0.21,
        "agreement": 0.41,
        "lexical_backward": 0.31,
    },
    "near": {"one": 0.24, "log_length": 0.21, "log_unit_length": 0.51},
    "adviser": {
        "one": 0.54,
        "log_length": -0.12,
        "likelihood": 0.79,
        "supported": -0.25,
        "agreement": 0.68,
    },
    "paper": {
        "one": 1.12,
        "log_length": -0.12,
        "log_unit_length": 1.22,
        "back_offs": -0.11,
        "fluency": 0.47,
        "steps": 0.02,
    },
    "transfer": {
        "one": 1.28,
        "log_length": -0.24,
        "log_unit_length": 1.23,
        "back_offs": 0.0,
        "fluency": 0.48,
        "distance": -0.29,
    },
}
_KEPT_DESPITE, _KEPT_DESPITE_OTHERS = {"negation": 0.25, "number": 0.5, "slot": 0.5}, 0.85
"""Chosen, not fitted: chrF hardly notices a reversed sentence, but its reader does."""
_BACK_OFFS = Method.COPY, Method.DICTIONARY, Method.BACKGROUND
_OF_THE_SENTENCE = ("unit_model", "nearest_unigrams", "nearest_ngrams", "agreement")


def confidence(steps: Sequence[Step], words: Sequence[Word]) -> float:
    """Return the mean confidence of a line's sentences, each weighted by its length."""
    tops = [n for n, step in enumerate(steps) if step.parent is None]
    written: list[list[Word]] = [[] for _ in tops]
    for word in words:
        written[bisect_right(tops, word.step) - 1].append(word)
    lengths = [steps[top].end - steps[top].start for top in tops]
    each = (
        length * _of_a_sentence(steps[top:end], own)
        for top, end, own, length in zip(tops, [*tops[1:], None], written, lengths, strict=False)
    )
    return sum(each) / max(sum(lengths), 1)


def despite(sureness: float, doubts: Sequence[Doubt]) -> float:
    """Return a confidence lowered for each kind of warning."""
    for kind in sorted({doubt.kind for doubt in doubts}):
        sureness *= _KEPT_DESPITE.get(kind, _KEPT_DESPITE_OTHERS)
    return sureness


def _of_a_sentence(steps: Sequence[Step], words: Sequence[Word]) -> float:
    if steps[0].method is Method.MEMORY:
        return CORRECTED if steps[0].example and steps[0].example.file == CORRECTIONS else STORED
    search, features = confidence_features(steps, words)
    total = sum([weight * features[name] for name, weight in _WEIGHTS[search].items()])
    return 0.5 + 0.5 * math.tanh(total / 2)


def confidence_features(
    steps: Sequence[Step], words: Sequence[Word]
) -> tuple[str, dict[str, float]]:
    """Return the search's name, and features that are mostly per source word or target unit."""
    whole = steps[0].scores
    length, size = steps[0].end - steps[0].start, 1 + sum([len(units(w.text)) for w in words])

    def mean(name: str) -> float:
        return sum([step.scores.get(name, 0) for step in steps]) / length

    features = {"one": 1.0, "log_length": math.log(length)}
    if steps[0].method is Method.ADVISED:
        return "adviser", features | dict(whole)
    # chrF counts characters, so it is lower in scripts where one character is a whole unit.
    features["log_unit_length"] = math.log((1 + sum([len(w.text) for w in words])) / size)
    if steps[0].method is Method.NEAR:
        return "near", features  # among repairs without a warning, the match predicted nothing
    if "unit_model" in whole:
        features |= {name: whole[name] / size for name in _OF_THE_SENTENCE}
        return "chart", features | {"lexical_backward": mean("lexical_backward")}
    back_offs = sum([step.method in _BACK_OFFS for step in steps])
    features |= {"back_offs": back_offs / length, "fluency": whole.get("language_model", 0) / size}
    if "cover_cost" in whole:
        return "transfer", features | {"distance": mean("distance")}
    return "paper", features | {"steps": len(steps) / length}
