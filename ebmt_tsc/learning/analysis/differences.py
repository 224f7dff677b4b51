"""The TSCs in which a correction differs from our derivation.

This is figure 4 of Watanabe's pattern paper, with strings for target structures. Lines 26 to 30
compare the translation of each word; lines 31 to 36 compare each TSC that we used with its
projection in the correction; lines 37 to 42 merge neighbours that are both new.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ebmt_tsc.learning.analysis.corrected_pair import (
    MOST_WORDS,
    CorrectedPair,
    Gaps,
    Range,
    own_words,
)
from ebmt_tsc.learning.analysis.reorderings import rearranged
from ebmt_tsc.learning.stored.corrections import FEW_CHANGES, LearntTsc
from ebmt_tsc.result import Method
from ebmt_tsc.text.scripts import squeezed

_MOST_TIED = 3
_MOST_IN_A_PHRASE = 3


def differing_tscs(pair: CorrectedPair) -> tuple[int, list[LearntTsc]]:
    """Return the number of changed words or minimal phrases, and the new TSCs, those first."""
    blocks = _blocks(pair)
    changed = [block for block in blocks if pair.differs(block)]
    spans = [span for block in changed if (span := _with_content(pair, block, blocks))]
    found = [(span, list[tuple[Range, str]]()) for span in spans]
    if not any(step.matched for step in pair.draft.steps):  # transfer rules are no TSCs
        found += [(span, []) for span in _merged(pair, changed)]
        found += rearranged(pair, blocks, changed if len(changed) <= FEW_CHANGES else ())
    tscs = (_tsc(pair, *shape) for shape in found if not _loses_a_word(pair, *shape))
    return len(changed), [tsc for tsc in dict.fromkeys(tscs) if tsc.links]


def _loses_a_word(pair: CorrectedPair, span: Range, gaps: Gaps) -> bool:
    """Return whether a span has a word that needs a translation and has no link.

    Its translation may be elsewhere in this sentence, but would be lost from any other.
    """
    is_sentence = not gaps and any(
        step.parent is None and span == (step.start, step.end) for step in pair.draft.steps
    )
    return not is_sentence and any(
        pair.is_needed[i] and not pair.linked[i] for i in own_words(span, gaps)
    )


def _blocks(pair: CorrectedPair) -> list[Range]:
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
            pair, position, [], MOST_WORDS
        )
        if span:
            blocks.add(span)
    return sorted(
        block
        for block in blocks
        if block.end - block.start > _MOST_TIED
        or _is_a_new_word(pair, block)
        or not any(
            b != block and block.start in b and block.end <= b.end <= b.start + _MOST_TIED
            for b in blocks
        )
    )


def _is_a_new_word(pair: CorrectedPair, block: Range) -> bool:
    return block.end - block.start == 1 and pair.is_new[block.start]


def _closure(
    pair: CorrectedPair, position: int, tied: Sequence[Sequence[int]], most: int
) -> Range | None:
    span = Range(position, position + 1)
    while span.end - span.start <= most:
        reached = [j for i in range(*span) for j in pair.linked[i]]
        between = pair.sources[min(reached) : max(reached) + 1] if reached else []
        wanted = [
            span.start,
            span.end - 1,
            *(i for group in (*between, *tied[slice(*span)]) for i in group),
        ]
        if (grown := Range(min(wanted), max(wanted) + 1)) == span:
            return span if reached else None
        span = grown
    return None


def _with_content(pair: CorrectedPair, block: Range, blocks: Sequence[Range]) -> Range | None:
    """A function word means little alone, so it is learnt with its phrase, or else a neighbour."""
    if any(pair.is_content[slice(*block)]):
        return block
    phrases = [
        Range(start, end)
        for (start, end), label in pair.labels.items()
        if start <= block.start < block.end <= end <= start + _MOST_IN_A_PHRASE
        and end - start < len(pair.keys)
        and not label.startswith("@")
    ]
    near = [b for b in blocks if b.start == block.end] + [b for b in blocks if b.end == block.start]
    for other in (*sorted(phrases, key=lambda s: s.end - s.start)[:2], *near):
        span = Range(min(block.start, other.start), max(block.end, other.end))
        if any(pair.is_content[slice(*span)]) and pair.projection(span):
            return span
    return None


def _merged(pair: CorrectedPair, changed: Sequence[Range]) -> Iterator[Range]:
    """Yield each step of the draft that holds several changes, if it is short or a sentence."""
    for step in pair.draft.steps:
        span = Range(step.start, step.end)
        is_short = span.end - span.start <= MOST_WORDS
        inside = sum(block.start in span and block.end <= span.end for block in changed)
        if (
            span.end - span.start < len(pair.keys)
            and inside >= (1 if step.parent is None else 2)
            and (is_short or step.parent is None)
            and any(pair.is_content[slice(*span)])
            and pair.projection(span)
        ):
            yield span


def _tsc(pair: CorrectedPair, span: Range, gaps: Gaps) -> LearntTsc:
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


def _places(span: Range, gaps: Sequence[Range]) -> list[int]:
    """Return a span's positions, with -1 - n once for gap n."""
    each = (next((-1 - n for n, gap in enumerate(gaps) if i in gap), i) for i in range(*span))
    return list(dict.fromkeys(each))
