"""The weights of `evidence`. `make benchmark TABLES=repairs` fits them on dev sets."""

from __future__ import annotations

from collections.abc import Mapping

OF_AN_OPTION: Mapping[str, float] = {
    "fluency": 2.11,
    "units": 0.0,
    "added": 0.38,
    "removed": 0.21,
    "removed_as_old": 1.4,
    "removed_though_needed": -0.65,
    "added_as_new": -0.59,
    "added_as_needed": -1.18,
    "added_again": -0.76,
    "new_content": 1.67,
    "old_content": -1.37,
    "copied": -1.77,
    "slots": -0.33,
    "marks": 0.01,
    "added_as_engine": 0.64,
    "removed_as_engine": -1.21,
    "engine_bigrams": 2.78,
    "length_error": -2.34,
    "scattered": 0.02,
    "one": -0.07,
    "votes": 1.63,
    "narrow": -0.63,
    "of_function_words": -0.88,
    "deletes": 0.02,
    "inserts": 0.43,
    "close_match": -1.96,
    "log_length": -1.5,
    "in_a_compound": 0.01,
    "same_stem": -1.26,
    "rare_words": 0.22,
    "old_not_found": -0.42,
    "large": 0.3,
}
"""The best option is made if it scores above 0."""

OF_A_REPAIR: Mapping[str, float] = {
    "one": -0.63,
    "similarity": -0.15,
    "close_match": 1.4,
    "log_length": 0.13,
    "hunks": -0.65,
    "left_alone": 0.05,
    "content": 0.04,
    "needed": 0.43,
    "fluency": 2.71,
    "engine_fluency": -0.49,
    "length_gap": -0.48,
    "longer": 0.54,
    "agreement": 2.64,
}
"""The repaired match is given, and not the engine's translation, if it scores above 0."""


def weighted(weights: Mapping[str, float], features: Mapping[str, float]) -> float:
    """Return the sum of the products."""
    return sum([weight * features[name] for name, weight in weights.items()])
