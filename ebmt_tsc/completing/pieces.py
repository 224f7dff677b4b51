"""Tokenising text reversibly, into words and tags with their spaces."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ebmt_tsc.markup.placeholders import find_placeholders, kind_of
from ebmt_tsc.result import Word
from ebmt_tsc.text.token_spans import locate
from ebmt_tsc.text.tokenise import word_key

_CHUNK = re.compile(r"\S+")


class Piece(NamedTuple):
    """A word or a tag as it is written, and the white space before it. Keys ignore case."""

    text: str
    key: str
    gap: str = ""
    sources: tuple[int, ...] = ()
    step: int | None = None
    is_markup: bool = False

    def is_word(self) -> bool:
        """Return whether it is neither markup nor punctuation."""
        return not self.is_markup and any(map(str.isalnum, self.text))


def pieces_of(text: str, words: Sequence[Word]) -> list[Piece]:
    """Return pieces that spell `text`, but for white space at its end."""
    spans = locate(text, [word.text for word in words])
    tags = {tag.start: tag.end for tag in find_placeholders(text) if tag.partner is not None}
    placed: list[tuple[int, int, Word | None]] = []
    done = 0
    for word, (start, end) in zip(words, spans, strict=True):
        if done <= start < end:
            placed += [*_between(text, done, start, tags), (start, end, word)]
            done = end
    pieces, done = list[Piece](), 0
    placed += _between(text, placed[-1][1] if placed else 0, len(text), tags)
    for start, end, own in placed:
        spelt, is_markup = text[start:end], start in tags or bool(kind_of(text[start:end]))
        sources, step = (own.sources, own.step) if own else ((), None)
        pieces.append(Piece(spelt, word_key(spelt), text[done:start], sources, step, is_markup))
        done = end
    return pieces


def _between(
    text: str, start: int, end: int, tags: dict[int, int]
) -> Iterator[tuple[int, int, None]]:
    while chunk := _CHUNK.search(text, start, end):
        start = min(tags.get(chunk.start(), chunk.end()), end)
        yield chunk.start(), start, None
