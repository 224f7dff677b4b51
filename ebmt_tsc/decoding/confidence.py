"""How far a sentence's translation can be trusted: a logistic model of its chrF.

`make benchmark TABLES=confidence` fits it on `dev` and prints the weights. Each search has its
own, because each reports other scores. No feature depends on a model's tuned weights.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from ebmt_tsc.result import CORRECTIONS, Method, Step, Word
from ebmt_tsc.text.scripts import units

STORED, CORRECTED = 0.95, 1.0
"""The fixed confidences of a sentence that is in the corpus, and of one that was corrected."""

_WEIGHTS: Mapping[str, Mapping[str, float]] = {
    "chart": {
        "one": -0.08,
        "log_length": -0.41,
        "unit_model": 0.32,
        "nearest_unigrams": 1.26,
        "nearest_ngrams": 0.26,
        "agreement": 0.62,
        "lexical_backward": 0.28,
    },
    "paper": {"one": 1.45, "log_length": -0.31, "back_offs": 0.44, "fluency": 0.5, "steps": -0.69},
    "transfer": {
        "one": 0.93,
        "log_length": -0.11,
        "back_offs": 0.19,
        "fluency": 0.53,
        "distance": -0.4,
    },
}
_OF_THE_SENTENCE = ("unit_model", "nearest_unigrams", "nearest_ngrams", "agreement")


def confidence(steps: Sequence[Step], words: Sequence[Word]) -> float:
    """Return the confidence of one sentence, given its steps from the top and its words."""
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
    if "unit_model" in whole:
        features |= {name: whole[name] / size for name in _OF_THE_SENTENCE}
        return "chart", features | {"lexical_backward": mean("lexical_backward")}
    back_offs = sum([step.method in (Method.COPY, Method.DICTIONARY) for step in steps])
    features |= {"back_offs": back_offs / length, "fluency": whole.get("language_model", 0) / size}
    if "cover_cost" in whole:
        return "transfer", features | {"distance": mean("distance")}
    return "paper", features | {"steps": len(steps) / length}
