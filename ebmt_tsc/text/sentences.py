"""Cutting a line's words into sentences that a parser can take."""

from __future__ import annotations

from collections.abc import Sequence

MAX_SENTENCE_WORDS = 100

_ENDS = frozenset(".?!。？！")
_CLOSERS = _ENDS | frozenset(")]”’」』）")
_PAUSES = frozenset(",;:，；：、")


def split_sentences(words: Sequence[str]) -> list[Sequence[str]]:
    """Return the sentences. One that is too long is cut at its last pause within the limit."""
    sentences = []
    start, ended, quoted = 0, False, False
    for position, word in enumerate(words):
        closes = word in _CLOSERS or (word == '"' and quoted)
        if ended and not closes and not word[0].islower() and word not in _PAUSES:
            sentences.append(words[start:position])
            start = position
        elif position - start == MAX_SENTENCE_WORDS:
            pauses = (n + 1 for n in range(start + 10, position) if words[n] in _PAUSES)
            cut = max(pauses, default=position)
            sentences.append(words[start:cut])
            start = cut
        ended = word in _ENDS or (ended and closes)
        quoted ^= word == '"'
    return [*sentences, words[start:]] if words else []
