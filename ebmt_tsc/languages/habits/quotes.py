"""Which quotation marks a memory writes for those of its sources."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.quotation import is_single, quote_pairs
from ebmt_tsc.languages.records import Language

_ANY = ""
_LEAST_SHARE_OF_BEST = 0.5


@dataclass(frozen=True)
class Quotes:
    """For each opening mark of a source, the pairs that are in use, the commonest first."""

    pairs: dict[str, list[str]] = field(default_factory=dict)

    def pair_for(self, source_mark: str, drafted: str, language: Language) -> str:
        """Return the `drafted` pair of marks if it is in use, or else the usual one."""
        if not (known := self.pairs.get(_kind(source_mark)) or self.pairs.get(_ANY)):
            return language.quotes[0] + language.quotes[-1]
        return drafted if drafted in known else known[0]


def count_quotes(samples: Sequence[Sample]) -> Quotes:
    """Count the pairs of a translation for its source's, where those are all of one kind."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for _, _, source, target, _ in samples:
        if written := [target[a] + target[b] for a, b in quote_pairs(target)]:
            kinds = {_kind(source[opening]) for opening, _ in quote_pairs(source)}
            for kind in {_ANY, *kinds} if len(kinds) == 1 else {_ANY}:
                votes[kind].update(written)
    return Quotes(
        {
            kind: [p for p, n in own.most_common() if n >= _LEAST_SHARE_OF_BEST * max(own.values())]
            for kind, own in sorted(votes.items())
        }
    )


def _kind(mark: str) -> str:
    return mark and ("single" if is_single(mark) else "double")
