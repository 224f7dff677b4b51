"""A translation's word links, carried over to pieces that spell its two texts exactly."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate

from ebmt_tsc.result import Translation

_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_PIECE = re.compile(rf"\s*(?:[^\W{_UNSPACED}]+|\S)|\s+")
_LONGEST_GAP = 200


def piece_links(
    source: str, translation: Translation
) -> tuple[list[str], list[str], list[tuple[int, int]]]:
    """Return the pieces of each text, each with the spaces before it, and the links between them.

    Where the translation has no word links, pieces are linked by their relative position.
    """
    sources, targets = _PIECE.findall(source), _PIECE.findall(translation.text)
    ours = _pieces_of_words(sources, translation.source_words)
    theirs = _pieces_of_words(targets, [word.text for word in translation.words])
    links = {(i, j) for m, n in translation.links for i in ours[m] for j in theirs[n]}
    if not links and targets:
        links = {(i, i * len(targets) // len(sources)) for i in range(len(sources))}
    return sources, targets, sorted(links)


def _pieces_of_words(pieces: list[str], words: Sequence[str]) -> list[list[int]]:
    """Return each word's first and last piece; none for a word that the text spells otherwise."""
    text, ends = "".join(pieces), list(accumulate(map(len, pieces)))
    found, position = list[list[int]](), 0
    for word in words:
        window = text[position : position + len(word) + _LONGEST_GAP]
        start = window.lower().find(word.lower()) if word else -1
        if start < 0 or position + start + len(word) > len(text):
            found.append([])
            continue
        first, position = position + start, position + start + len(word)
        found.append([bisect_right(ends, first), bisect_right(ends, position - 1)])
    return found
