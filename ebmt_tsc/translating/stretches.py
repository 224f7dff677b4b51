"""The fallback for broken markup: translating the text between placeholders piece by piece."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from itertools import pairwise

from ebmt_tsc.decoding.rendition import Rendition, concatenated
from ebmt_tsc.markup.placeholders import find_placeholders, kind_of
from ebmt_tsc.text.token_spans import locate


def by_stretches(
    text: str, words: Sequence[str], translate: Callable[[int, int], Rendition]
) -> Rendition:
    """Every slot and mark stays in its order, with the spaces that it had on both sides."""
    spans = locate(text, words)
    starts = [start for start, _ in spans]
    cuts = {0, len(words)}
    for found in find_placeholders(text):
        if kind_of(found.text) != "number":
            cuts |= {bisect_left(starts, found.start), bisect_left(starts, found.end)}
    stretches = []
    for first, end in pairwise(sorted(cuts)):
        own = translate(first, end)
        gap = text[spans[first - 1][1] : starts[first]] if first else ""
        stretches.append(own._replace(words=[own.words[0]._replace(gap=gap), *own.words[1:]]))
    margins = text[: starts[0]], text[spans[-1][1] :]
    return concatenated(stretches)._replace(margins=margins, has_tags=True)
