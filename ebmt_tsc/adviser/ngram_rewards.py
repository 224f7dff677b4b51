"""What the examples say of a translation's pieces: a reward for each n-gram of the engine's drafts.

The idea is that of Stahlberg et al. (2017), and for the near match that of Zhang et al. (2018).
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ebmt_tsc.memory.weights import weighted

ORDER = 4
START, END = "<s>", "</s>"
_FAR, _SURPRISING = 0.3, 2.0
_KINDS = ("", "_best", "_sure", "_copied", "_required", "_near", "_stored")
_OF_A_UNIGRAM, _OF_AN_NGRAM = ([name + kind for kind in _KINDS] for name in ("unigram", "ngram"))

Ngram = tuple[str, ...]
Occurrence = tuple[Ngram, int]
"""An n-gram, and how often it came earlier. So repeating one earns no more than the drafts did."""


class Backing(NamedTuple):
    """How `sure` the word table is of a piece's word, from 0 to 1.

    The word `is_copied` if the engine did not know it, and `is_required` if it is a slot, a name or
    a term.
    """

    sure: float = 0.0
    is_copied: bool = False
    is_required: bool = False


class Wording:
    """`drafts` are the engine's, the best first. `stored` is the nearest match's translation."""

    def __init__(
        self,
        drafts: Sequence[Sequence[str]],
        backing: Sequence[Sequence[Backing]],
        stored: Sequence[str],
        similarity: float,
        weights: Mapping[str, float],
    ) -> None:
        self._weights, self._nearness = weights, max(0.0, similarity - _FAR)
        self._each = 1 / len(drafts)
        self._counts, self._backing = Counter[Occurrence](), dict[Occurrence, Backing]()
        for pieces, backed in zip(drafts, backing, strict=True):
            for ending, own in zip(occurrences([*pieces, END]), [*backed, Backing()], strict=True):
                self._counts.update(ending)
                for occurrence in ending:
                    self._backing.setdefault(occurrence, own)
        self._best, self._stored = (
            {occurrence for ending in occurrences([*pieces, END]) for occurrence in ending}
            for pieces in (drafts[0], stored)
        )
        known = (*self._counts, *sorted(self._stored))
        self._known = {ngram for ngram, _ in known}
        self._next: dict[str, dict[str, None]] = {}
        for ngram, _ in known:
            if len(ngram) == 2:
                self._next.setdefault(ngram[0], {})[ngram[1]] = None
        self._scored: dict[Occurrence, tuple[dict[str, float], float]] = {}

    def after(self, piece: str) -> Iterator[str]:
        """Yield the pieces that follow one in some draft, or in the match."""
        return iter(self._next.get(piece, ()))

    def ending_in(self, history: Ngram, piece: str, seen: Mapping[Ngram, int]) -> list[Occurrence]:
        """Return the known n-grams that a piece ends, the shortest first."""
        ngram: Ngram = (piece,)
        found = []
        while ngram in self._known:
            found.append((ngram, seen.get(ngram, 0)))
            if len(ngram) > len(history):
                break
            ngram = (history[-len(ngram)], *ngram)
        return found

    def gain(self, ending: Sequence[Occurrence], log_probability: float) -> float:
        """Return what a piece adds to the score, given the n-grams that it ends."""
        weights = self._weights
        total = weights["likelihood"] * log_probability + weights["pieces"]
        for occurrence in ending:
            total += (self._scored.get(occurrence) or self._score(occurrence))[1]
        if log_probability < -_SURPRISING and ending:
            total += weighted(self._surprise(ending[0], log_probability), weights)
        return total

    def features(
        self, pieces: Sequence[str], log_probabilities: Sequence[float]
    ) -> dict[str, float]:
        """Return the features whose weighted sum is the sum of the pieces' gains."""
        total = defaultdict(float, likelihood=sum(log_probabilities), pieces=len(pieces))
        for ending, own in zip(occurrences(pieces), log_probabilities, strict=True):
            each = [(self._scored.get(o) or self._score(o))[0] for o in ending]
            for features in (*each, self._surprise(ending[0], own) if own < -_SURPRISING else {}):
                for name, value in features.items():
                    total[name] += value
        return total

    def _score(self, occurrence: Occurrence) -> tuple[dict[str, float], float]:
        share = self._each * self._counts[occurrence]
        backing = self._backing.get(occurrence, Backing())
        values = (
            share,
            occurrence in self._best,
            share * backing.sure,
            share * backing.is_copied,
            share * backing.is_required,
            share * self._nearness,
            self._nearness * (occurrence in self._stored),
        )
        names = _OF_A_UNIGRAM if len(occurrence[0]) == 1 else _OF_AN_NGRAM
        features = {name: value for name, value in zip(names, values, strict=True) if value}
        self._scored[occurrence] = found = features, weighted(features, self._weights)
        return found

    def _surprise(self, unigram: Occurrence, log_probability: float) -> dict[str, float]:
        """The model finds a memory's own terms very unlikely; this gives some of that back."""
        excess = self._each * self._counts[unigram] * (-log_probability - _SURPRISING)
        backing = self._backing.get(unigram, Backing())
        return {"surprise": excess, "surprise_sure": excess * (backing.is_required or backing.sure)}


def occurrences(pieces: Sequence[str]) -> Iterator[list[Occurrence]]:
    """Yield the n-grams that each piece ends, the shortest first."""
    row, seen = (START, *pieces), dict[Ngram, int]()
    for end in range(2, len(row) + 1):
        ending = []
        for start in range(end - 1, max(end - ORDER, 0) - 1, -1):
            count = seen.get(ngram := row[start:end], 0)
            seen[ngram] = count + 1
            ending.append((ngram, count))
        yield ending
