"""The weights of `evidence`. `make benchmark TABLES=repairs` fits them on dev sets."""

from __future__ import annotations

from collections.abc import Mapping

OF_AN_OPTION: Mapping[str, float] = {
    "fluency": 2.02,
    "units": -0.64,
    "added": 0.15,
    "removed": 1.24,
    "removed_as_old": 0.5,
    "removed_though_needed": -0.19,
    "added_as_new": 0.81,
    "added_as_needed": -0.11,
    "added_again": -1.04,
    "new_content": 0.72,
    "old_content": -0.39,
    "copied": 0.08,
    "slots": 0.04,
    "marks": -0.32,
    "added_as_engine": 0.58,
    "removed_as_engine": -1.37,
    "engine_bigrams": 3.96,
    "length_error": -0.17,
    "scattered": -0.29,
    "one": -0.18,
    "votes": 2.3,
    "narrow": -0.69,
    "of_function_words": -0.26,
    "deletes": -0.15,
    "inserts": 0.41,
}
"""The best option is made if it scores above 0."""

OF_A_REPAIR: Mapping[str, float] = {
    "one": -1.66,
    "similarity": -0.68,
    "log_length": 0.62,
    "hunks": -0.74,
    "left_alone": -0.08,
    "content": 0.09,
    "needed": -0.0,
    "fluency": 3.37,
    "engine_fluency": 0.74,
    "length_gap": -0.35,
    "longer": 0.01,
    "agreement": 0.35,
}
"""The repaired match is given, and not the engine's translation, if it scores above 0."""


def weighted(weights: Mapping[str, float], features: Mapping[str, float]) -> float:
    """Return the sum of the products."""
    return sum([weight * features[name] for name, weight in weights.items()])
