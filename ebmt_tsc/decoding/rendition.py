"""A translation as a flat list of words, before it becomes text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import repeat
from typing import NamedTuple, TypeVar

from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.result import Doubt

_T = TypeVar("_T")
_new = tuple.__new__  # skips the named tuple's Python constructor


class Rendition(NamedTuple):
    """Each word names the one of `steps` that wrote it, and each step's parent is in `parents`.

    One that comes from a stored translation has `doubts` of its own, and may hold paired tags
    already: in its words' gaps, and in its `margins` before the first word and after the last.
    """

    score: float
    words: Sequence[TargetWord]
    steps: Sequence[Derivation]
    parents: Sequence[int | None]
    doubts: Sequence[Doubt] = ()
    margins: tuple[str, str] = ("", "")
    has_tags: bool = False

    def texts(self) -> list[str]:
        """Return the words alone."""
        return [word.text for word in self.words]

    def moved(self, place: Callable[[int], int]) -> Rendition:
        """Return this with other source positions. `place` maps the bounds between words."""

        def spread(positions: Sequence[int]) -> tuple[int, ...]:
            return tuple([new for old in positions for new in range(place(old), place(old + 1))])

        return self._replace(
            words=[word._replace(sources=spread(word.sources)) for word in self.words],
            steps=[
                s._replace(start=place(s.start), end=place(s.end), matched=spread(s.matched))
                for s in self.steps
            ],
        )


def flattened(score: float, sentence: Derivation) -> Rendition:
    """Return a derivation's words, and its steps in preorder."""
    words: list[TargetWord] = []
    steps: list[Derivation] = []
    parents: list[int | None] = []
    pending: list[tuple[Derivation | TargetWord, int]] = [(sentence, -1)]
    while pending:  # a wide node makes a derivation too deep for recursion
        part, parent = pending.pop()
        if isinstance(part, TargetWord):
            words.append(_new(TargetWord, (*part[:3], parent, None)) if part.step < 0 else part)
        else:
            pending += zip(reversed(part.parts), repeat(len(steps)))
            steps.append(part)
            parents.append(None if parent < 0 else parent)
    return Rendition(score, words, steps, parents)


def concatenated(renditions: Sequence[Rendition]) -> Rendition:
    """Return the translation of some sentences in a row, each of which counted from zero."""
    if len(renditions) == 1:
        return renditions[0]
    words: list[TargetWord] = []
    steps: list[Derivation] = []
    parents: list[int | None] = []
    offset = 0
    for own in renditions:
        top, moved = len(steps), own.moved(offset.__add__)
        words += [word._replace(step=word.step + top) for word in moved.words]
        steps += moved.steps
        parents += [parent if parent is None else parent + top for parent in own.parents]
        offset += own.steps[0].end
    return Rendition(sum(own.score for own in renditions), words, steps, parents)


def best_combinations(
    choices: Sequence[Sequence[tuple[float, _T]]], count: int
) -> list[tuple[float, list[_T]]]:
    """Return up to `count` ways to take one of each ranked list, by the sum of their scores."""
    best: list[tuple[float, list[_T]]] = [(0.0, [])]
    for ranked in choices:
        if count == 1:
            best[0][1].append(ranked[0][1])
            best = [(best[0][0] + ranked[0][0], best[0][1])]
            continue
        longer = [
            (total + score, [*done, item])
            for rank, (total, done) in enumerate(best, 1)
            for score, item in ranked[: count // rank]
        ]
        best = sorted(longer, key=lambda entry: -entry[0])[:count]
    return best


def below(first: Sequence[Rendition], others: Sequence[Rendition]) -> list[Rendition]:
    """Rank `others` after `first`, with the best of them 1 lower than the last of those."""
    if not (first and others):
        return [*first, *others]
    shift = first[-1].score - 1 - others[0].score
    return [*first, *(other._replace(score=other.score + shift) for other in others)]
