"""The TSCs in which a correction differs from our derivation.

This is figure 4 of Watanabe's pattern paper, with strings for target structures. Lines 26 to 30
compare the translation of each word; lines 31 to 36 compare each TSC that we used with its
projection in the correction; lines 37 to 42 merge neighbours that are both new.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ebmt_tsc.learning.alignment import Alignment
from ebmt_tsc.learning.lessons import LearntTsc
from ebmt_tsc.lexicon.wordnet import part_of_speech
from ebmt_tsc.result import Method, Translation
from ebmt_tsc.text.scripts import squeezed

_MOST_WORDS = 7
_MOST_TIED = 3
_MOST_GAPS = 2
_NOMINAL = "NP", "nsubj", "obj", "iobj"


class _Range(NamedTuple):
    start: int
    end: int

    def __contains__(self, position: object) -> bool:
        return isinstance(position, int) and self.start <= position < self.end


@dataclass(frozen=True)
class CorrectedPair:
    """The source's keys, tags and content words; the corrected words; and what we had given.

    `draft_words` are the draft's with classes for placeholders, as `target` has them. `labels`
    are the categories of the source's spans.
    """

    keys: Sequence[str]
    tags: Sequence[str]
    is_content: Sequence[bool]
    is_new: Sequence[bool]
    target: Sequence[str]
    alignment: Alignment
    draft: Translation
    draft_words: Sequence[str]
    labels: Mapping[tuple[int, int], str]

    @cached_property
    def linked(self) -> list[list[int]]:
        """The target positions of each source word."""
        found: list[list[int]] = [[] for _ in self.keys]
        for i, j in self.alignment.links:
            found[i].append(j)
        return found

    @cached_property
    def sources(self) -> list[list[int]]:
        """The source positions of each target word."""
        found: list[list[int]] = [[] for _ in self.target]
        for i, j in self.alignment.links:
            found[j].append(i)
        return found

    def projection(self, span: _Range) -> _Range | None:
        """Return the least target range that holds a span's links, if nothing else links there."""
        reached = [j for i in range(*span) for j in self.linked[i]]
        if not reached:
            return None
        projected = _Range(min(reached), max(reached) + 1)
        strays = (i not in span for j in range(*projected) for i in self.sources[j])
        return None if any(strays) else projected


def differing_tscs(pair: CorrectedPair) -> tuple[int, list[LearntTsc]]:
    """Return how many words or least phrases changed; and the new TSCs, with those first."""
    blocks = _blocks(pair)
    changed = [block for block in blocks if _differs(pair, block)]
    spans = [span for block in changed if (span := _with_content(pair, block, blocks))]
    found = [_tsc(pair, span, []) for span in spans]
    if not any(step.matched for step in pair.draft.steps):  # transfer rules are no TSCs
        found += [_tsc(pair, span, []) for span in _merged(pair, changed)]
        found += [_tsc(pair, *shape) for shape in _rearranged(pair, blocks)]
    return len(changed), [tsc for tsc in dict.fromkeys(found) if tsc.links]


def _blocks(pair: CorrectedPair) -> list[_Range]:
    """Return the least spans that have a projection, and that cut no word of the draft in two.

    Known neighbours whose new translations meet stay together: where one ends is only a guess.
    """
    ties = [*pair.sources, *(word.sources for word in pair.draft.words)]
    guessed = {
        i: own
        for i, own in enumerate(pair.linked)
        if own and not pair.is_new[i] and all((i, j) not in pair.alignment.attested for j in own)
    }
    ties += [(i, i + 1) for i in guessed if guessed.get(i + 1, [-1])[0] == guessed[i][-1] + 1]
    tied: list[list[int]] = [[] for _ in pair.keys]
    for tie in ties:
        for i in tie:
            tied[i] += tie
    blocks = set()
    for position in range(len(pair.keys)):
        span = _closure(pair, position, tied, _MOST_TIED) or _closure(
            pair, position, [], _MOST_WORDS
        )
        if span:
            blocks.add(span)
    return sorted(
        block
        for block in blocks
        if block.end - block.start > _MOST_TIED
        or not any(
            b != block and block.start in b and block.end <= b.end <= b.start + _MOST_TIED
            for b in blocks
        )
    )


def _closure(
    pair: CorrectedPair, position: int, tied: Sequence[Sequence[int]], most: int
) -> _Range | None:
    span = _Range(position, position + 1)
    while span.end - span.start <= most:
        reached = [j for i in range(*span) for j in pair.linked[i]]
        between = pair.sources[min(reached) : max(reached) + 1] if reached else []
        wanted = [
            span.start,
            span.end - 1,
            *(i for group in (*between, *tied[slice(*span)]) for i in group),
        ]
        if (grown := _Range(min(wanted), max(wanted) + 1)) == span:
            return span if reached else None
        span = grown
    return None


def _differs(pair: CorrectedPair, span: _Range) -> bool:
    """Compare spellings, with and without the unlinked words between."""
    projected = pair.projection(span)
    assert projected
    ours = [n for n, word in enumerate(pair.draft.words) if any(i in span for i in word.sources)]
    theirs = squeezed(*pair.target[slice(*projected)])
    choices = (
        [pair.draft_words[n] for n in ours],
        pair.draft_words[min(ours, default=0) : max(ours, default=-1) + 1],
    )
    return all(squeezed(*words) != theirs for words in choices)


def _with_content(pair: CorrectedPair, block: _Range, blocks: Sequence[_Range]) -> _Range | None:
    """A function word means little alone, so it is learnt with the content word beside it."""
    near = [b for b in blocks if b.start == block.end] + [b for b in blocks if b.end == block.start]
    for other in (block, *near):
        span = _Range(min(block.start, other.start), max(block.end, other.end))
        if any(pair.is_content[slice(*span)]) and pair.projection(span):
            return span
    return None


def _merged(pair: CorrectedPair, changed: Sequence[_Range]) -> Iterator[_Range]:
    """Yield each step of the draft that holds several changes, if it is short or a sentence."""
    for step in pair.draft.steps:
        span = _Range(step.start, step.end)
        is_short = span.end - span.start <= _MOST_WORDS
        inside = sum(block.start in span and block.end <= span.end for block in changed)
        if (
            span.end - span.start < len(pair.keys)
            and inside >= (1 if step.parent is None else 2)
            and (is_short or step.parent is None)
            and any(pair.is_content[slice(*span)])
            and pair.projection(span)
        ):
            yield span


def _rearranged(
    pair: CorrectedPair, blocks: Sequence[_Range]
) -> Iterator[tuple[_Range, list[tuple[_Range, str]]]]:
    """Yield the span and gaps of each step whose order or unlinked words were changed.

    A step that has no projection is taken into the step above it.
    """
    steps = pair.draft.steps
    spans = [_Range(step.start, step.end) for step in steps]
    below: list[list[tuple[_Range, str]]] = [[] for _ in steps]
    for n in reversed(range(len(steps))):
        projected, parent = pair.projection(spans[n]), steps[n].parent
        gaps = sorted(gap for gap in below[n] if gap[0] != spans[n])
        if parent is not None:
            below[parent] += [(spans[n], steps[n].category)] if projected else gaps
        if not projected:
            continue
        parts = [*(gap for gap, _ in gaps), *sorted(blocks, key=lambda b: b.start - b.end)]
        ours = [
            (word.sources, text)
            for word, text in zip(pair.draft.words, pair.draft_words, strict=True)
        ]
        within = [k for k, (sources, _) in enumerate(ours) if any(i in spans[n] for i in sources)]
        theirs = [(pair.sources[j], pair.target[j]) for j in range(*projected)]
        if not within or _shape(ours[within[0] : within[-1] + 1], parts) == _shape(theirs, parts):
            continue
        gaps = [gap for gap in gaps if part_of_speech(gap[1]) != "v"]  # an order is its verb's
        gaps += _unchanged_nominals(pair, spans[n], gaps)
        gaps.sort(key=lambda gap: gap[0].start - gap[0].end)
        while gaps and (
            len(gaps) > _MOST_GAPS or not any(pair.is_content[i] for i in _own(spans[n], gaps))
        ):
            gaps.pop()
        own = _own(spans[n], gaps)
        if (
            len(own) <= _MOST_WORDS
            and len(own) < len(pair.keys)
            and any(pair.is_content[i] for i in own)
        ):
            yield spans[n], sorted(gaps)


def _unchanged_nominals(
    pair: CorrectedPair, span: _Range, gaps: Sequence[tuple[_Range, str]]
) -> list[tuple[_Range, str]]:
    """Return the noun phrases among a step's own words that the correction only moved."""
    found, free = [], set(_own(span, gaps))
    inside = (_Range(*s) for s, label in pair.labels.items() if label in _NOMINAL and s != span)
    for phrase in sorted(inside, key=lambda s: s.start - s.end):
        words = range(*phrase)
        if free.issuperset(words) and pair.projection(phrase) and not _differs(pair, phrase):
            found.append((phrase, pair.labels[phrase]))
            free.difference_update(words)
    return found


def _own(span: _Range, gaps: Sequence[tuple[_Range, str]]) -> list[int]:
    return [i for i in range(*span) if not any(i in gap for gap, _ in gaps)]


def _shape(words: Sequence[tuple[Sequence[int], str]], parts: Sequence[_Range]) -> list[object]:
    """Return a string with each gap or block as itself, whatever its words."""
    shape: list[object] = []
    for sources, text in words:
        symbol = next((part for part in parts if sources and sources[0] in part), text)
        if isinstance(symbol, _Range) and symbol in shape:
            while isinstance(shape[-1], str):  # unlinked words within it are its own
                shape.pop()
        else:
            shape.append(symbol)
    return shape


def _tsc(pair: CorrectedPair, span: _Range, gaps: Sequence[tuple[_Range, str]]) -> LearntTsc:
    projected = pair.projection(span)
    assert projected
    places = [
        _places(span, [gap for gap, _ in gaps]),
        _places(projected, [pair.projection(gap) or gap for gap, _ in gaps]),
    ]
    source, target = (
        tuple([words[n] if n >= 0 else -1 - n for n in own])
        for words, own in zip((pair.keys, pair.target), places, strict=True)
    )
    links = [
        (places[0].index(i), places[1].index(j))
        for i in places[0]
        if i >= 0
        for j in pair.linked[i]
    ]
    labels = [pair.tags[span.start]] if len(source) == 1 else [label for _, label in gaps]
    written = squeezed(*pair.target)
    overrules = any(
        step.method is Method.TERM
        and step.example is not None
        and not set(places[0]).isdisjoint(range(step.start, step.end))
        and squeezed(step.example.target) not in written
        for step in pair.draft.steps
    )
    return LearntTsc(source, target, tuple(labels), tuple(links), overrules)


def _places(span: _Range, gaps: Sequence[_Range]) -> list[int]:
    """Return a span's positions, with -1 - n once for gap n."""
    each = (next((-1 - n for n, gap in enumerate(gaps) if i in gap), i) for i in range(*span))
    return list(dict.fromkeys(each))
