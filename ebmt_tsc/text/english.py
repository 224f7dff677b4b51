"""English words by the Penn Treebank's conventions: `can't` is `ca n't`.

A test holds them equal to NLTK's, which takes longer to import than a model does to open.
"""

from __future__ import annotations

import re
from itertools import pairwise

_MARK = r"[`«„;@#$%&?!\u2012-\u2015]|\.{2,}"
_PAUSE = r"[:,](?!\d)"
_FULL_STOP = r"(?<=[^.])\.(?=[\])}>»']*$)"
_OPENING_QUOTE = r"(?<!\w)'(?=\w)(?!(?i:[dmnst]|ll|[rv]e)\b)"
_FUSED = "can not", "gim me", "gon na", "got ta", "lem me", "d 'ye", "more 'n"
_FUSED_AT_THE_END = "wan na"


def _halves(spaced: str) -> str:
    return "({})({})".format(*spaced.split())


def _outer_cut(*marks: str) -> re.Pattern[str]:
    """Of two colons or commas in a row, the second stays with what follows it."""
    apart = "|".join(marks)
    alone = rf"{apart}|{_PAUSE}|{_OPENING_QUOTE}|'(?={apart}|{_PAUSE})"
    return re.compile(rf"([:,])[:,]|({alone})")


_OUTER_CUT, _OUTER_CUT_BUT_STOP = _outer_cut(_MARK, _FULL_STOP), _outer_cut(_MARK)
# Each pattern's groups become pieces of their own, and the next pattern is tried on every piece.
_INNER_CUTS = (
    re.compile(r"([\[\](){}<>*»])"),
    re.compile(r"(?<=[^'])('[dmsDMS]?)$"),
    re.compile(r"(?<=[^'])('ll|'LL|'re|'RE|'ve|'VE|n't|N'T)$"),
    re.compile(rf"(?i)\b(?:{'|'.join(map(_halves, _FUSED))})\b"),
    re.compile(rf"(?i)\b{_halves(_FUSED_AT_THE_END)}$"),
    re.compile(r"(?i)^('t)(is|was)\b"),
)
_PLAIN_BUT_FUSED = {spaced.replace(" ", "") for spaced in (*_FUSED, _FUSED_AT_THE_END)}


def penn_words(text: str, *, is_abbreviation: bool = False) -> list[str]:
    """Return the words of some text that has no space, double quote or hyphen.

    A full stop at its end is a word, unless it `is_abbreviation`.
    """
    if text.isascii() and text.isalnum() and text.lower() not in _PLAIN_BUT_FUSED:
        return [text]
    outer = (_OUTER_CUT_BUT_STOP if is_abbreviation else _OUTER_CUT).finditer(text)
    ends = [0, *(end for mark in outer for end in mark.span(mark.lastindex or 0)), len(text)]
    pieces = [text[start:end] for start, end in pairwise(ends)]
    for cut in _INNER_CUTS:
        pieces = [part for piece in pieces for part in cut.split(piece) if part]
    return pieces
