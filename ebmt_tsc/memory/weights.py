"""The weights of `evidence`. `make benchmark TABLES=repairs` fits them on dev sets."""

from __future__ import annotations

from collections.abc import Mapping

OF_AN_OPTION: Mapping[str, float] = {
    "one": -1.0,
    "fluency": 0.5,
    "removed_as_old": 1.0,
    "removed_though_needed": -1.0,
    "added_as_new": 1.0,
    "new_content": 1.0,
    "old_content": -1.0,
    "votes": 0.3,
    "added_again": -1.0,
    "slots": 2.0,
    "length_error": -0.3,
}
"""The best option is made if it scores above 0."""

OF_A_REPAIR: Mapping[str, float] = {"one": -4.0, "similarity": 5.0}
"""The repaired match is given, and not the engine's translation, if it scores above 0."""


def weighted(weights: Mapping[str, float], features: Mapping[str, float]) -> float:
    """Return the sum of the products."""
    return sum([weight * features[name] for name, weight in weights.items()])
