"""What is kept of a correction."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import NamedTuple

from ebmt_tsc.formats.links import Links
from ebmt_tsc.result import CORRECTIONS, Correction, Example
from ebmt_tsc.text.placeholders import CLASSES
from ebmt_tsc.text.tokenise import as_typed

Symbols = tuple[str | int, ...]
"""Words, and the numbers of substitution nodes."""
FEW_CHANGES = 5
"""The TSCs of a correction with no more changes than this may be enforced."""


class LearntTsc(NamedTuple):
    """A TSC of the correction that the draft had otherwise.

    `labels` are the substitution nodes' categories, or for a single word its tag. `links` pair
    indexes in `source` and `target`.
    """

    source: Symbols
    target: Symbols
    labels: tuple[str, ...]
    links: tuple[tuple[int, int], ...]
    overrules_a_term: bool = False

    def __str__(self) -> str:
        def spelt(symbol: str | int) -> str:
            if isinstance(symbol, int):
                return f"[{self.labels[symbol].lstrip('@')} {symbol + 1}]"
            return f"<{symbol[1:]}>" if symbol in CLASSES else as_typed(symbol)

        return " → ".join(" ".join(map(spelt, side)) for side in (self.source, self.target))


@dataclass(frozen=True)
class Analysis:
    """A corrected pair as an example, in words alone, so that it outlasts a rebuild.

    `keys` and `target` have classes for the placeholders that are on both sides. `kept` is the
    share of the draft that the correction left as it was, and `changes` counts the words and
    least phrases that it changed. `patterns` are transfer rules as text;
    they are None if the TSC engine learnt the correction.
    """

    words: list[str]
    tree: str
    keys: list[str]
    target: list[str]
    links: Links
    kept: float
    changes: int
    tscs: list[LearntTsc]
    patterns: list[str] | None = None

    def to_json(self) -> str:
        """Return the stored form."""
        return json.dumps(vars(self), ensure_ascii=False)

    @classmethod
    def from_json(cls, text: str) -> Analysis:
        """Undo `to_json`."""
        fields = json.loads(text)
        fields["links"] = [(i, j) for i, j in fields["links"]]
        fields["tscs"] = [
            LearntTsc(tuple(source), tuple(target), tuple(labels), tuple(map(tuple, links)), term)
            for source, target, labels, links, term in fields["tscs"]
        ]
        return cls(**fields)


@dataclass(frozen=True, eq=False)
class Lesson:
    """A stored correction."""

    id: int
    source: str
    target: str
    created: str
    analysis: Analysis

    def example(self) -> Example:
        """Return the pair as results cite it."""
        return Example(CORRECTIONS, self.id, self.source, self.target)

    def correction(self) -> Correction:
        """Return what users see of it."""
        patterns = self.analysis.patterns
        learnt = map(str, self.analysis.tscs) if patterns is None else patterns
        return Correction(self.id, self.source, self.target, self.created, tuple(learnt))
