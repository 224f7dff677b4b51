"""What a translation memory offers by itself."""

from __future__ import annotations

from collections.abc import Sequence


def nearest_matches(
    queries: Sequence[str], sources: Sequence[str], targets: Sequence[str]
) -> list[str]:
    """Return the target of the pair whose source is nearest by edit distance in tokens."""
    from rapidfuzz.distance.Levenshtein import normalized_distance
    from rapidfuzz.process import cdist

    letters: dict[str, str] = {}

    def spelt(lines: Sequence[str]) -> list[str]:
        return [
            "".join(letters.setdefault(w, chr(len(letters))) for w in s.lower().split())
            for s in lines
        ]

    distances = cdist(spelt(queries), spelt(sources), scorer=normalized_distance)
    return [targets[n] for n in distances.argmin(axis=1)]
