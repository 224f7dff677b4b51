"""A translation, with the derivation that produced it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum

CORRECTIONS, TERMS = "(corrections)", "(terms)"


class Method(StrEnum):
    """How a part of the input was translated."""

    MEMORY = "memory"
    """The input is in the memory or has been corrected, but for its values, case or marks."""
    NEAR = "near"
    """By a stored translation of a similar source, changed only where that differs."""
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
    BACKGROUND = "background"
    """The memory lacks the word, and the background corpus gave its translation."""
    INFERRED = "inferred"
    """By the word table's entry for another form of the word, or for its parts; see `Step.rule`."""
    COPY = "copy"
    """The word is unknown and was copied."""
    CORRECTION = "correction"
    """By a TSC or a pattern that was learnt from a correction."""
    TERM = "term"
    """By the glossary."""
    RULE = "rule"
    """By a transfer rule, from an example or from the user, or else a default one."""
    GLUING = "gluing"
    """By gluing what the transfer rules built."""
    ADVISED = "advised"
    """The adviser chose and ordered the words; the steps below say where each came from."""
    ADVISER = "adviser"
    """By the adviser alone: no example supports these words."""


@dataclass(frozen=True, slots=True)
class Example:
    """A pair, and where it stands in its file.

    A correction's `file` is `(corrections)` and a term's is `(terms)`; `line` is then its number.
    """

    file: str
    line: int
    source: str
    target: str


@dataclass(frozen=True, slots=True)
class Step:
    """One TSC or back-off, which covers the source words from `start` up to `end`.

    `parent` is the index of the step into which this one was substituted. `scores` has the
    step's unweighted features, and a sentence's first step has those of the whole sentence too.
    `other_examples` are up to three more that gave the same target string; for a word from the
    word table, one in which it has that translation. Transfer rules overlap, so each names
    the words that it `matched`, and is spelt out in `rule`. An inferred word's `rule` names the
    known words that it is a form or a compound of.
    """

    method: Method
    category: str
    start: int
    end: int
    parent: int | None
    example: Example | None
    scores: Mapping[str, float] = field(default_factory=dict, hash=False)
    other_examples: tuple[Example, ...] = ()
    matched: tuple[int, ...] = ()
    rule: str = ""


@dataclass(frozen=True, slots=True)
class Word:
    """A target word, the source words it translates and the index of the step that wrote it."""

    text: str
    sources: tuple[int, ...]
    step: int
    is_boundary_word: bool


@dataclass(frozen=True, slots=True)
class Span:
    """All about one step. `source` and `target` have `[n]` where step n was substituted."""

    step: int
    method: Method
    start: int
    end: int
    source: str
    target: str
    covered: tuple[int, ...]
    """The source words that are this step's own."""
    links: tuple[tuple[int, int], ...]
    boundary_words: tuple[str, ...]
    examples: tuple[Example, ...]
    scores: Mapping[str, float] = field(hash=False)
    fell_back: bool
    """Whether no TSC or rule served, so that the dictionary did or the word was copied."""


@dataclass(frozen=True, slots=True)
class Doubt:
    """A warning about a translation. `kind` is one lower-case word, such as `negation`."""

    kind: str
    message: str


@dataclass(frozen=True, slots=True)
class NearMatch:
    """The nearest stored pair, and the character ranges in which its source and ours differ."""

    source: str
    example: Example
    input_ranges: tuple[tuple[int, int], ...]
    stored_ranges: tuple[tuple[int, int], ...]


@dataclass(frozen=True, slots=True)
class Translation:
    """The result for one line. Scores compare only among translations of the same line.

    `confidence` runs from 0 to 1 and does compare across lines. `match` says how near the memory
    came: 100 for this very text, and 101 if it was stored in the same context too.
    """

    text: str
    score: float
    source_words: tuple[str, ...] = ()
    words: tuple[Word, ...] = ()
    steps: tuple[Step, ...] = ()
    confidence: float = 0.0
    match: int = 0
    warnings: tuple[Doubt, ...] = ()
    near_matches: tuple[NearMatch, ...] = ()

    @property
    def links(self) -> tuple[tuple[int, int], ...]:
        """The word links, as (index in `source_words`, index in `words`)."""
        return tuple(sorted((i, j) for j, word in enumerate(self.words) for i in word.sources))

    @property
    def examples(self) -> tuple[Example, ...]:
        """The examples used, from the root of the tree down."""
        return tuple(dict.fromkeys(step.example for step in self.steps if step.example))

    @property
    def adviser_words(self) -> tuple[str, ...] | None:
        """The words that no example supports; None if no adviser had a hand in the result."""
        if not any(step.method is Method.ADVISED for step in self.steps):
            return None
        return tuple(w.text for w in self.words if self.steps[w.step].method is Method.ADVISER)

    @property
    def spans(self) -> tuple[Span, ...]:
        """Each step with its words, links and examples."""
        written: list[list[int]] = [[] for _ in self.steps]
        for j, word in enumerate(self.words):
            written[word.step].append(j)
        owners = self._owners()
        sources = self._by_step(zip(self.source_words, owners, strict=True))
        targets = self._by_step((word.text, word.step) for word in self.words)
        return tuple(
            Span(
                n,
                step.method,
                step.start,
                step.end,
                " ".join([self.source_words[i] for i in step.matched]) or sources[n],
                targets[n],
                tuple(i for i in range(step.start, step.end) if owners[i] == n),
                tuple((i, j) for j in written[n] for i in self.words[j].sources),
                tuple(self.words[j].text for j in written[n] if self.words[j].is_boundary_word),
                (*filter(None, [step.example]), *step.other_examples),
                step.scores,
                step.method in (Method.DICTIONARY, Method.BACKGROUND, Method.INFERRED, Method.COPY),
            )
            for n, step in enumerate(self.steps)
        )

    def _owners(self) -> list[int]:
        """Return for each source word the innermost step that covers it, or that translated it."""
        owners = [0] * len(self.source_words)
        for n, step in enumerate(self.steps):
            owners[step.start : step.end] = [n] * (step.end - step.start)
        if any(step.matched for step in self.steps):
            claims = [(i, n) for n, step in enumerate(self.steps) for i in step.matched]
            for i, n in claims + [(i, word.step) for word in self.words for i in word.sources]:
                owners[i] = n
        return owners

    def _by_step(self, owned: Iterable[tuple[str, int]]) -> list[str]:
        """Return each step's own words, with `[n]` where those of step n begin."""
        parts: list[list[str]] = [[] for _ in self.steps]
        reached = set()
        for word, inner in owned:
            parts[inner].append(word)
            while inner not in reached and (outer := self.steps[inner].parent) is not None:
                reached.add(inner)
                parts[outer].append(f"[{inner}]")
                inner = outer
        return list(map(" ".join, parts))


@dataclass(frozen=True, slots=True)
class Correction:
    """A corrected pair. `learnt` spells out the TSCs or patterns that came of it."""

    id: int
    source: str
    target: str
    created: str
    learnt: tuple[str, ...] = ()
    context: str = ""


@dataclass(frozen=True, slots=True)
class Term:
    """A glossary entry. If it `is_forbidden`, the source is never to be translated so."""

    id: int
    source: str
    target: str
    created: str
    is_forbidden: bool = False
