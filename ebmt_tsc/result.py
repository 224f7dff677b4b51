"""A translation, with the derivation that produced it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum


class Method(StrEnum):
    """How a part of the input was translated."""

    MEMORY = "memory"
    """The whole input is in the corpus."""
    TSC = "tsc"
    """By a tree-string correspondence from an example."""
    LEAF = "leaf"
    """A word that matched a TSC's leaf by category alone took its own translation."""
    RELAXED = "relaxed"
    """By a TSC whose root has another headword."""
    JOIN = "join"
    """By joining the children's translations."""
    DICTIONARY = "dictionary"
    """By the word table."""
    COPY = "copy"
    """The word is unknown and was copied."""


@dataclass(frozen=True, slots=True)
class Example:
    """A pair of the corpus, and where it stands in the source file."""

    file: str
    line: int
    source: str
    target: str


@dataclass(frozen=True, slots=True)
class Step:
    """One TSC or back-off, which covers the source words from `start` up to `end`.

    `parent` is the index of the step into which this one was substituted.
    """

    method: Method
    category: str
    start: int
    end: int
    parent: int | None
    example: Example | None


@dataclass(frozen=True, slots=True)
class Word:
    """A target word, the source words it translates and the index of the step that wrote it."""

    text: str
    sources: tuple[int, ...]
    step: int
    is_boundary_word: bool


@dataclass(frozen=True, slots=True)
class Translation:
    """The result for one line. Scores compare only among translations of the same line."""

    text: str
    score: float
    source_words: tuple[str, ...] = ()
    words: tuple[Word, ...] = ()
    steps: tuple[Step, ...] = ()

    @property
    def links(self) -> tuple[tuple[int, int], ...]:
        """The word links, as (index in `source_words`, index in `words`)."""
        return tuple(sorted((i, j) for j, word in enumerate(self.words) for i in word.sources))

    @property
    def examples(self) -> tuple[Example, ...]:
        """The examples used, from the root of the tree down."""
        return tuple(dict.fromkeys(step.example for step in self.steps if step.example))
