"""What is kept of a correction."""

from __future__ import annotations

import json
from dataclasses import dataclass
from typing import NamedTuple

from ebmt_tsc.formats.links import Links
from ebmt_tsc.markup.messages import as_one_example
from ebmt_tsc.markup.placeholders import CLASSES, find_placeholders, kind_of
from ebmt_tsc.markup.syntax import Pair, Setting
from ebmt_tsc.memory.pairs import AlignedPair
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.result import CORRECTIONS, Correction, Example
from ebmt_tsc.segment import PluralForm
from ebmt_tsc.text.tokenise import as_typed, word_key

Symbols = tuple[str | int, ...]
"""Words, and the numbers of substitution nodes."""
FEW_CHANGES = 5
"""The TSCs of a correction with no more changes than this may be enforced."""


class LearntTsc(NamedTuple):
    """A phrase pair, perhaps with gaps, in which a correction differs from the draft.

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
class StoredCorrection:
    """A correction with its analysis.

    One that `is_evened` is from version 1 of the database, which normalised spaces and quotes.
    """

    id: int
    source: str
    target: str
    created: str
    analysis: Analysis
    context: str = ""
    form: PluralForm | None = None
    singular: str = ""
    is_evened: bool = False

    def stored(self) -> Stored:
        """Return it as it was written."""
        return Stored(
            self.example(), self.context, self.form, self.singular, is_evened=self.is_evened
        )

    def pair(self, markup: Setting) -> AlignedPair:
        """Return it as a pair of the memory, with the texts that were analysed."""
        analysis, stored = self.analysis, self.stored()
        source, target, *_ = as_one_example(Pair(self.source, self.target), markup)
        if source != self.source and not self.is_evened:
            example = Example(CORRECTIONS, self.id, source, target)
            stored = stored._replace(example=example, is_part=True)
        sources: list[tuple[int, ...]] = [() for _ in analysis.target]
        for i, j in analysis.links:
            sources[j] += (i,)
        spare = (word for word in find_placeholders(stored.example.target) if word.partner is None)
        slots = [
            slot.text
            for slot in spare
            if kind_of(slot.text) not in ("number", "emphasis") or slot.text not in analysis.target
        ]
        plain = [slots.pop(0) if word in CLASSES and slots else word for word in analysis.target]
        return AlignedPair(stored, list(map(word_key, analysis.words)), plain, sources)

    def example(self) -> Example:
        """Return the pair as results cite it."""
        return Example(CORRECTIONS, self.id, self.source, self.target)

    def public(self) -> Correction:
        """Return it as the API does."""
        patterns = self.analysis.patterns
        learnt = map(str, self.analysis.tscs) if patterns is None else patterns
        return Correction(
            self.id, self.source, self.target, self.created, tuple(learnt), self.context
        )
