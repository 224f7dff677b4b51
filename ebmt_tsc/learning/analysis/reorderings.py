"""Finding the steps of a draft in which a correction changed the order or the unaligned words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ebmt_tsc.learning.analysis.corrected_pair import (
    MOST_WORDS,
    CorrectedPair,
    Gaps,
    Range,
    own_words,
)
from ebmt_tsc.lexicon.wordnet import part_of_speech

_MOST_GAPS = 2
_NOMINAL = "NP", "nsubj", "obj", "iobj"


def rearranged(
    pair: CorrectedPair, blocks: Sequence[Range], changed: Sequence[Range]
) -> Iterator[tuple[Range, list[tuple[Range, str]]]]:
    """Yield the span and gaps of each step whose order or unlinked words were changed.

    A step that has no projection is taken into the step above it.
    """
    steps = pair.draft.steps
    spans = [Range(step.start, step.end) for step in steps]
    below: list[list[tuple[Range, str]]] = [[] for _ in steps]
    ours = list(zip([word.sources for word in pair.draft.words], pair.draft_words, strict=True))
    for n in reversed(range(len(steps))):
        projected, parent = pair.projection(spans[n]), steps[n].parent
        gaps = sorted(gap for gap in below[n] if gap[0] != spans[n])
        if parent is not None:
            below[parent] += [(spans[n], steps[n].category)] if projected else gaps
        if not projected:
            continue
        parts = [*(gap for gap, _ in gaps), *sorted(blocks, key=lambda b: b.start - b.end)]
        within = pair.drafted(spans[n])
        theirs = [(pair.sources[j], pair.target[j]) for j in range(*projected)]
        if not within or not pair.is_edited(range(within[0], within[-1] + 1), projected):
            continue
        drafted = ours[within[0] : within[-1] + 1]
        if _shape(drafted, parts, changed) == _shape(theirs, parts, changed):
            continue
        gaps = [gap for gap in gaps if part_of_speech(gap[1]) != "v"]  # an order is its verb's
        gaps += _unchanged_nominals(pair, spans[n], gaps)
        gaps.sort(key=lambda gap: gap[0].start - gap[0].end)
        while gaps and (
            len(gaps) > _MOST_GAPS or not any(pair.is_content[i] for i in own_words(spans[n], gaps))
        ):
            gaps.pop()
        own = own_words(spans[n], gaps)
        if (
            len(own) <= MOST_WORDS
            and len(own) < len(pair.keys)
            and any(pair.is_content[i] for i in own)
        ):
            yield spans[n], sorted(gaps)


def _unchanged_nominals(pair: CorrectedPair, span: Range, gaps: Gaps) -> list[tuple[Range, str]]:
    """Return the noun phrases among a step's own words that the correction only moved."""
    found, free = [], set(own_words(span, gaps))
    inside = (Range(*s) for s, label in pair.labels.items() if label in _NOMINAL and s != span)
    for phrase in sorted(inside, key=lambda s: s.start - s.end):
        words = range(*phrase)
        if free.issuperset(words) and pair.projection(phrase) and not pair.differs(phrase):
            found.append((phrase, pair.labels[phrase]))
            free.difference_update(words)
    return found


def _shape(
    words: Sequence[tuple[Sequence[int], str]], parts: Sequence[Range], changed: Sequence[Range]
) -> list[object]:
    """Return a string with each gap or block as itself, whatever its words.

    A loose word beside a changed one is left out: it may belong to that word, and not to the step.
    """
    shape: list[object] = []
    for sources, text in words:
        symbol = next((part for part in parts if sources and sources[0] in part), text)
        if isinstance(symbol, Range) and symbol in shape:
            while isinstance(shape[-1], str):  # unlinked words within it are its own
                shape.pop()
        else:
            shape.append(symbol)
    new = [isinstance(s, Range) and any(block.start in s for block in changed) for s in shape]
    return [
        symbol
        for n, symbol in enumerate(shape)
        if isinstance(symbol, Range) or not any(new[max(n - 1, 0) : n + 2])
    ]
