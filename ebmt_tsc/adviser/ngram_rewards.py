"""What the examples say of a translation's pieces: a reward for each n-gram of the engine's drafts.

The idea is that of Stahlberg et al. (2017), and for the near match that of Zhang et al. (2018).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ebmt_tsc.memory.weights import weighted

ORDER = 4
START, END = "<s>", "</s>"
_FAR, _SURPRISING = 0.3, 2.0

Ngram = tuple[str, ...]
Occurrence = tuple[Ngram, int]
"""An n-gram, and how often it came earlier. So repeating one earns no more than the drafts did."""


class Backing(NamedTuple):
    """How `sure` the word table is of a piece's word, from 0 to 1.

    The word `is_copied` if the engine did not know it, and `is_required` if it is a slot or a term.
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
        self._next: dict[str, dict[str, None]] = {}
        for ngram, _ in (*self._counts, *sorted(self._stored)):
            if len(ngram) == 2:
                self._next.setdefault(ngram[0], {})[ngram[1]] = None
        self._rewards: dict[Occurrence, float] = {}

    def after(self, piece: str) -> Iterator[str]:
        """Yield the pieces that follow one in some draft, or in the match."""
        return iter(self._next.get(piece, ()))

    def gain(self, ending: Sequence[Occurrence], log_probability: float) -> float:
        """Return what a piece adds to the score, given the n-grams that it ends."""
        weights = self._weights
        total = weights["likelihood"] * log_probability + weights["pieces"]
        for occurrence in ending:
            if occurrence not in self._counts and occurrence not in self._stored:
                continue
            if occurrence not in self._rewards:
                own = self._features(occurrence)
                self._rewards[occurrence] = weighted(own, weights)
            total += self._rewards[occurrence]
        if log_probability < -_SURPRISING and ending[0] in self._counts:
            total += weighted(self._surprise(ending[0], log_probability), weights)
        return total

    def features(
        self, pieces: Sequence[str], log_probabilities: Sequence[float]
    ) -> dict[str, float]:
        """Return the features whose weighted sum is the sum of the pieces' gains."""
        total = {"likelihood": sum(log_probabilities), "pieces": len(pieces)}
        for ending, own in zip(occurrences(pieces), log_probabilities, strict=True):
            for features in (self._surprise(ending[0], own), *map(self._features, ending)):
                for name, value in features.items():
                    total[name] = total.get(name, 0.0) + value
        return total

    def _features(self, occurrence: Occurrence) -> dict[str, float]:
        share = self._each * self._counts[occurrence]
        backing = self._backing.get(occurrence, Backing())
        kind = "unigram" if len(occurrence[0]) == 1 else "ngram"
        return {
            kind: share,
            f"{kind}_best": occurrence in self._best,
            f"{kind}_sure": share * backing.sure,
            f"{kind}_copied": share * backing.is_copied,
            f"{kind}_required": share * backing.is_required,
            f"{kind}_near": share * self._nearness,
            f"{kind}_stored": self._nearness * (occurrence in self._stored),
        }

    def _surprise(self, unigram: Occurrence, log_probability: float) -> dict[str, float]:
        """The model finds a memory's own terms very unlikely; this gives some of that back."""
        excess = self._each * self._counts[unigram] * max(0.0, -log_probability - _SURPRISING)
        backing = self._backing.get(unigram, Backing())
        return {
            "surprise": excess,
            "surprise_sure": excess * (backing.is_required or backing.sure),
            "surprise_near": excess * self._nearness,
        }


def ending_in(history: Ngram, piece: str, seen: Mapping[Ngram, int]) -> list[Occurrence]:
    """Return the n-grams that a piece ends, the shortest first. `history` begins with `START`."""
    last = (*history[1 - ORDER :], piece)
    return [(ngram := last[-n:], seen.get(ngram, 0)) for n in range(1, len(last) + 1)]


def occurrences(pieces: Sequence[str]) -> Iterator[list[Occurrence]]:
    """Yield the n-grams that each piece ends."""
    history: Ngram = (START,)
    seen: dict[Ngram, int] = {}
    for piece in pieces:
        yield (ending := ending_in(history, piece, seen))
        for ngram, count in ending:
            seen[ngram] = count + 1
        history = ending[-1][0]
