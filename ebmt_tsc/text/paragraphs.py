"""Cutting a paragraph and its translation into pairs of sentences, where that is sure."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from ebmt_tsc.markup.placeholders import find_placeholders, kind_of
from ebmt_tsc.text.sentences import MAX_SENTENCE_WORDS, is_break, split_sentences
from ebmt_tsc.text.token_spans import locate

_MOST_SKEW = math.log(1.7)
"""How far a sentence pair's ratio of lengths may be from the paragraph's."""
_SLACK = 12
"""Characters added to both lengths, since short sentences vary more."""


class Piece(NamedTuple):
    """Some text and its words."""

    text: str
    words: Sequence[str]


def sentence_texts(text: str, sentences: Sequence[Sequence[str]]) -> list[str] | None:
    """Return each sentence's own text; or None if a pair of tags spans several."""
    if len(sentences) == 1:
        return [text.strip()]
    spans = locate(text, [word for words in sentences for word in words])
    tags = [tag for tag in find_placeholders(text) if tag.partner is not None]
    closing = {tag.start: tag.end for tag in tags if (tag.partner or 0) < tag.start}
    cuts = [0]
    for count in accumulate(map(len, sentences[:-1])):
        cuts.append(spans[count - 1][1])
        while cuts[-1] in closing:
            cuts[-1] = closing[cuts[-1]]
    if any(tag.start < cut <= (tag.partner or 0) for tag in tags for cut in cuts[1:]):
        return None
    return [text[start:end].strip() for start, end in pairwise([*cuts, len(text)])]


def sentence_pairs(source: Piece, target: Piece) -> list[tuple[Piece, Piece]]:
    """Return the sentences of both sides in pairs; or else the one pair that was given.

    The split is sure if the sides have as many sentences, each pair has lengths in proportion,
    and no placeholder is in one sentence of the source but in another of the translation.
    """
    whole = [(source, target)]
    if len(ours := _sentences(source)) < 2 or len(ours) != len(theirs := _sentences(target)):
        return whole
    ratio = (len(target.text) + _SLACK) / (len(source.text) + _SLACK)
    shared = {word for word in source.words if kind_of(word)}.intersection(target.words)
    pairs = list(zip(ours, theirs, strict=True))
    for one, other in pairs:
        skew = math.log((len(other.text) + _SLACK) / (len(one.text) + _SLACK) / ratio)
        if abs(skew) > _MOST_SKEW or shared.intersection(one.words) != shared.intersection(
            other.words
        ):
            return whole
    return pairs


def _sentences(paragraph: Piece) -> list[Piece]:
    cut = split_sentences(paragraph.words)
    if len(cut) < 2 or any(len(words) > 0.8 * MAX_SENTENCE_WORDS for words in cut):
        return []
    texts = sentence_texts(paragraph.text, cut) or []
    pieces = [Piece(*p) for p in zip(texts, cut, strict=False) if not is_break(p[1])]
    return pieces if all(any(map(str.isalpha, piece.text)) for piece in pieces) else []
