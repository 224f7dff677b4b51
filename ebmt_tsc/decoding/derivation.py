"""An engine's inputs and outputs: constraints on spans, and derivations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from ebmt_tsc.result import Example, Method

ENFORCED = 100.0
"""A margin that no other score makes up."""


class TargetWord(NamedTuple):
    """A word that a step wrote, and the input positions that it translates.

    `step` names another writer than the derivation that holds it, by its number in preorder.
    `gap` is what stood before it in a stored translation, as long as that still follows.
    """

    text: str
    sources: tuple[int, ...] = ()
    is_boundary_word: bool = False
    step: int = -1
    gap: str | None = None


class Preference(NamedTuple):
    """A term or a learnt TSC that matches the input from `start` up to `end`.

    A number among its `parts` stands for that one of the `gaps`. Within its span, the search puts
    it `margin` ahead of the best that the corpus offers. An `example` without a file is not cited.
    """

    method: Method
    start: int
    end: int
    gaps: tuple[tuple[int, int], ...]
    parts: tuple[TargetWord | int, ...]
    example: Example
    margin: float

    def words(self) -> list[TargetWord]:
        """Return its own target words."""
        return [part for part in self.parts if isinstance(part, TargetWord)]

    def moved(self, shift: int) -> Preference:
        """Return this for a sentence in which its words stand `shift` places later."""
        parts = [
            p if isinstance(p, int) else p._replace(sources=tuple(i + shift for i in p.sources))
            for p in self.parts
        ]
        gaps = tuple((start + shift, end + shift) for start, end in self.gaps)
        return self._replace(
            start=self.start + shift, end=self.end + shift, gaps=gaps, parts=tuple(parts)
        )

    def filled(self, category: str, below: Sequence[Derivation]) -> Derivation:
        """Return this as a step, given the translations of its gaps."""
        parts = tuple([below[part] if isinstance(part, int) else part for part in self.parts])
        scores = {"preference": self.margin}
        example = self.example if self.example.file else None
        return Derivation(self.method, category, self.start, self.end, example, parts, scores)


class Guidance(NamedTuple):
    """What corrections and terms say of one sentence.

    `wording` rewards the `scripts.unit_ngrams` of the corrections that bear on it.
    `forbidden` are the translations that its terms must not have.
    """

    preferences: Sequence[Preference] = ()
    wording: Mapping[tuple[str, ...], float] | None = None
    forbidden: Sequence[Example] = ()

    @classmethod
    def in_a_row(cls, each: Sequence[Guidance], lengths: Sequence[int]) -> Guidance:
        """Return the guidance for some sentences together."""
        if len(each) == 1:
            return each[0]
        placed = zip(each, accumulate(lengths, initial=0), strict=False)
        preferences = [p.moved(start) for own, start in placed for p in own.preferences]
        return cls(preferences, None, [term for own in each for term in own.forbidden])

    def enforced(self) -> list[Preference]:
        """Return the phrases whose translations must appear."""
        return [p for p in self.preferences if p.margin >= ENFORCED and not p.gaps]

    def terms(self) -> list[Example]:
        """Return the glossary's terms among those."""
        return [p.example for p in self.preferences if p.method is Method.TERM]

    def overruled_by(self, others: Sequence[Preference]) -> Guidance:
        """Return this with `others` in place of whatever they overlap."""
        kept = [p for p in self.preferences if not any(overlap(p, other) for other in others)]
        return self._replace(preferences=[*others, *kept])

    def within(self, start: int, end: int) -> Guidance:
        """Return what applies to some of the words, counted from the first of them."""
        inside = [p.moved(-start) for p in self.preferences if start <= p.start and p.end <= end]
        return self._replace(preferences=inside)


def overlap(one: Preference, other: Preference) -> bool:
    """Return whether two spans share a word."""
    return one.start < other.end and other.start < one.end


UNGUIDED = Guidance()


class Derivation(NamedTuple):
    """The translation of the input words from `start` up to `end`, its parts in target order.

    An example of the corpus is given by its number.
    """

    method: Method
    category: str
    start: int
    end: int
    example: int | Example | None
    parts: tuple[Derivation | TargetWord, ...]
    scores: Mapping[str, float] | None = None
    other_examples: Sequence[int] = ()
    matched: tuple[int, ...] = ()
    rule: str = ""

    def words(self) -> list[str]:
        """Return the target words."""
        found, pending = [], list(self.parts)
        while pending:  # a wide node makes a derivation too deep for recursion
            if isinstance(part := pending.pop(), Derivation):
                pending += part.parts
            else:
                found.append(part.text)
        return found[::-1]
