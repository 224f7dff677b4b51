"""The one setting that trades quality for speed, and all the limits that follow from it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

DEFAULT_BEAM = 8
_FULL_SAMPLE_UP_TO = 80_000
_LEAST_SAMPLE = 10


@dataclass(frozen=True)
class Effort:
    """The limits of a search."""

    pops: int
    """Translations taken off each cell's queue; twice as many at the root."""
    strings: int
    """Target strings kept for each pattern."""
    sample: int
    """Examples consulted for a pattern of words alone; fewer for one with gaps."""
    gaps: int
    """Substitution nodes in a TSC that has words."""
    finalists: int
    """Translations that are rescored whole."""
    commonest: int
    """A word in more examples than this does not help to find the nearest."""
    flexible: bool = True
    """Whether a TSC with words may also match up to two, not adjacent, by their tags alone."""
    shares: tuple[float, float, float] = (1, 0.6, 0.3)
    """Of the `sample`, by the number of gaps. Patterns with more are many, and seldom chosen."""
    tries: int = 2
    """Places that are tried for each example of a sample."""

    @property
    def alternatives(self) -> int:
        """The most translations that a caller may ask for: three times the beam."""
        return 3 * (self.pops - 2)

    @classmethod
    def of(cls, beam: int | None = None) -> Effort:
        """Return the limits for `--beam`. Past a few hundred, more effort changes nothing."""
        beam = min(beam or DEFAULT_BEAM, 10_000)
        return cls(
            pops=beam + 2,
            strings=beam // 2 + 1 if beam > 2 else beam + 1,
            sample=min(5 * beam + 5, 1000),
            gaps=2 if beam > 3 else 1,
            finalists=2 * beam + 1,
            commonest=min(200 * beam + 300, 8000),
        )

    def of_format_1(self) -> Effort:
        """Return the wider limits for which such a model's weights were fitted."""
        commonest = min(500 * (self.pops - 2), 8000)
        return replace(
            self, finalists=self.alternatives, commonest=commonest, shares=(1, 1, 1), tries=4
        )

    def for_corpus(self, examples: int) -> Effort:
        """Return these limits with a smaller sample for a large corpus.

        More patterns match there, each at the cost of a full sample, and the longer ones among them
        need fewer examples. This keeps the cost of a sentence nearly flat.
        """
        share = min(1.0, math.sqrt(_FULL_SAMPLE_UP_TO / examples))
        return replace(
            self, sample=max(min(self.sample, _LEAST_SAMPLE), round(self.sample * share))
        )
