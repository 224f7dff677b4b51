"""Cutting a line's words into sentences that a parser can take."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.text.placeholders import kind_of

MAX_SENTENCE_WORDS = 100

_ENDS = frozenset(".?!。？！")
_CLOSERS = _ENDS | frozenset(")]”’」』）")
_PAUSES = frozenset(",;:，；：、")


def split_sentences(words: Sequence[str]) -> list[Sequence[str]]:
    """Return the sentences. A line break ends one, and so does the last pause within the limit."""
    sentences = []
    start, ended, broken, quoted = 0, False, False, False
    for position, word in enumerate(words):
        closes = word in _CLOSERS or (word == '"' and quoted)
        breaks = kind_of(word) == "newline"
        if broken or (ended and not (closes or breaks or word[0].islower() or word in _PAUSES)):
            sentences.append(words[start:position])
            start = position
        elif position - start == MAX_SENTENCE_WORDS:
            pauses = (n + 1 for n in range(start + 10, position) if words[n] in _PAUSES)
            cut = max(pauses, default=position)
            sentences.append(words[start:cut])
            start = cut
        ended, broken = word in _ENDS or (ended and closes), breaks
        quoted ^= word == '"'
    return [*sentences, words[start:]] if words else []
