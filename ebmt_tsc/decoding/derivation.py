"""What a search is given besides its tree, and what it returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ebmt_tsc.result import Example, Method

ENFORCED = 100.0
"""A margin that no other score makes up."""


class TargetWord(NamedTuple):
    """A word that a step wrote, and the input positions that it translates.

    `step` names another writer than the derivation that holds it, by its number in preorder.
    """

    text: str
    sources: tuple[int, ...] = ()
    is_boundary_word: bool = False
    step: int | None = None


class Preference(NamedTuple):
    """A term or a learnt TSC that matches the input from `start` up to `end`.

    A number among its `parts` stands for that one of the `gaps`. Within its span, the search puts
    it `margin` ahead of the best that the corpus offers.
    """

    method: Method
    start: int
    end: int
    gaps: tuple[tuple[int, int], ...]
    parts: tuple[TargetWord | int, ...]
    example: Example
    margin: float

    def filled(self, category: str, below: Sequence[Derivation]) -> Derivation:
        """Return this as a step, given the translations of its gaps."""
        parts = tuple([below[part] if isinstance(part, int) else part for part in self.parts])
        scores = {"preference": self.margin}
        return Derivation(self.method, category, self.start, self.end, self.example, parts, scores)


class Guidance(NamedTuple):
    """What corrections and terms say of one sentence.

    `wording` rewards the `scripts.unit_ngrams` of the corrections that bear on it.
    """

    preferences: Sequence[Preference] = ()
    wording: Mapping[tuple[str, ...], float] | None = None

    def enforced(self) -> list[Preference]:
        """Return the phrases whose translations must appear."""
        return [p for p in self.preferences if p.margin >= ENFORCED and not p.gaps]


UNGUIDED = Guidance()


class Derivation(NamedTuple):
    """The translation of the input words from `start` up to `end`, its parts in target order.

    An example of the corpus is given by its number. A whole sentence carries the preferences that
    must be `enforced` on it, whatever the search made of them.
    """

    method: Method
    category: str
    start: int
    end: int
    example: int | Example | None
    parts: tuple[Derivation | TargetWord, ...]
    scores: Mapping[str, float] | None = None
    other_examples: Sequence[int] = ()
    enforced: Sequence[Preference] = ()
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
