"""A sentence beside the stored pair that is nearest to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ebmt_tsc.memory.difference import Difference, difference
from ebmt_tsc.memory.pairs import AlignedPair
from ebmt_tsc.result import NearMatch
from ebmt_tsc.text.token_spans import character_spans

ALMOST, EXACT, IN_CONTEXT = 99, 100, 101


@dataclass(frozen=True, eq=False)
class Match:
    """`text` is empty if the `words` came as tokens. `similarity` runs from 0 to 1.

    One that `is_alike` differs only in values, case and marks.
    """

    words: Sequence[str]
    text: str
    pair: AlignedPair
    similarity: float
    is_alike: bool = False

    @cached_property
    def difference(self) -> Difference:
        """How the words differ from the stored source's."""
        return difference(self.pair.source, self.words)

    def described(self, line: str, offset: int, words: Sequence[str]) -> NearMatch:
        """Mark the differences. Its words begin at `offset` among the `words` of the `line`."""
        pair, (same, _, ending) = self.pair, self.difference
        same = same | dict(zip(*ending, strict=False))
        equal = {i: j for i, j in same.items() if pair.source[i] == self.words[j]}
        ours = {offset + j for j in set(range(len(self.words))).difference(equal.values())}
        theirs = set(range(len(pair.keys))).difference(equal)
        return NearMatch(
            line,
            pair.stored.example,
            tuple(character_spans(line, words, ours)),
            tuple(character_spans(pair.stored.example.source, pair.keys, theirs)),
        )
