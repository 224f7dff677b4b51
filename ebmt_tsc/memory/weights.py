"""The weights of `evidence`. `make benchmark TABLES=repairs` fits them on dev sets."""

from __future__ import annotations

from collections.abc import Mapping

OF_AN_OPTION: Mapping[str, float] = {
    "fluency": 1.9,
    "units": -0.08,
    "added": -0.17,
    "removed": 0.03,
    "removed_as_old": 0.94,
    "removed_though_needed": -0.53,
    "added_as_new": 0.18,
    "added_as_needed": -0.28,
    "added_again": -1.56,
    "new_content": 1.51,
    "old_content": -1.24,
    "copied": -0.23,
    "slots": 0.0,
    "marks": 0.42,
    "added_as_engine": 0.81,
    "removed_as_engine": -1.23,
    "engine_bigrams": 3.09,
    "length_error": -1.64,
    "scattered": -0.52,
    "one": -0.2,
    "votes": 1.15,
    "narrow": -0.26,
    "of_function_words": -0.56,
    "deletes": 0.33,
    "inserts": 0.61,
    "close_match": -1.4,
    "log_length": -1.51,
    "in_a_compound": 0.05,
    "same_stem": -0.8,
    "rare_words": -0.06,
    "old_not_found": -0.83,
    "large": 0.21,
}
"""The best option is made if it scores above 0."""

OF_A_REPAIR: Mapping[str, float] = {
    "one": -0.57,
    "similarity": -0.2,
    "close_match": 1.04,
    "log_length": 0.45,
    "hunks": -0.58,
    "left_alone": 0.14,
    "content": -0.03,
    "needed": 0.08,
    "fluency": 3.1,
    "engine_fluency": -0.81,
    "length_gap": -0.42,
    "longer": 0.6,
    "agreement": 2.08,
}
"""The repaired match is given, and not the engine's translation, if it scores above 0."""


def weighted(weights: Mapping[str, float], features: Mapping[str, float]) -> float:
    """Return the sum of the products."""
    return sum([weight * features[name] for name, weight in weights.items()])
