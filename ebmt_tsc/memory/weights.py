"""The weights of `evidence`. `make benchmark TABLES=repairs` fits them on dev sets."""

from __future__ import annotations

from collections.abc import Mapping

OF_AN_OPTION: Mapping[str, float] = {
    "fluency": 2.05,
    "units": 0.19,
    "added": -0.37,
    "removed": 0.8,
    "removed_as_old": 0.82,
    "removed_though_needed": -0.9,
    "added_as_new": 0.5,
    "added_as_needed": 0.2,
    "added_again": -1.64,
    "new_content": 2.31,
    "old_content": -0.97,
    "copied": -0.19,
    "slots": 0.02,
    "marks": -0.33,
    "added_as_engine": 0.58,
    "removed_as_engine": -1.52,
    "engine_bigrams": 2.3,
    "length_error": -1.31,
    "scattered": -0.44,
    "one": -0.1,
    "votes": 1.17,
    "narrow": -0.12,
    "of_function_words": -1.12,
    "deletes": 0.25,
    "inserts": 0.72,
    "close_match": -0.25,
    "log_length": -2.07,
    "in_a_compound": 0.18,
    "same_stem": -0.69,
    "rare_words": -0.19,
    "old_not_found": -0.37,
    "large": 0.24,
}
"""The best option is made if it scores above 0."""

OF_A_REPAIR: Mapping[str, float] = {
    "one": -0.21,
    "similarity": 0.05,
    "close_match": 0.91,
    "log_length": 0.45,
    "well_known": -0.06,
    "large_memory": -2.01,
    "hunks": -0.23,
    "left_alone": -0.17,
    "content": 0.36,
    "needed": 0.63,
    "fluency": 0.49,
    "engine_fluency": -0.24,
    "length_gap": -0.67,
    "longer": 0.62,
    "agreement": 3.26,
}
"""The repaired match is given, and not the engine's translation, if it scores above 0."""


def weighted(weights: Mapping[str, float], features: Mapping[str, float]) -> float:
    """Return the sum of the products."""
    return sum([weight * features[name] for name, weight in weights.items()])
