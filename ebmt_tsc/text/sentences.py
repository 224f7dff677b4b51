"""Cutting a line's words into sentences that a parser can take."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.markup.placeholders import kind_of

MAX_SENTENCE_WORDS = 100

_ENDS = frozenset(".?!。？！؟।")
_CLOSERS = _ENDS | frozenset(")]”’」』）»")
_PAUSES = frozenset(",;:，；：、")


def split_sentences(words: Sequence[str]) -> list[Sequence[str]]:
    """Return the sentences, and each line break as one of its own.

    A sentence that would pass the limit ends at its last pause.
    """
    if len(words) <= MAX_SENTENCE_WORDS and _ENDS.isdisjoint(words[:-1]) and not _has_break(words):
        return [words] if words else []
    sentences = []
    start, ended, broken, quoted = 0, False, False, False
    for position, word in enumerate(words):
        closes = word in _CLOSERS or (word == '"' and quoted)
        breaks = kind_of(word) == "newline"
        goes_on = closes or word in _PAUSES or (word[0].islower() and not kind_of(word))
        if position and (broken or breaks or (ended and not goes_on)):
            sentences.append(words[start:position])
            start = position
        elif position - start == MAX_SENTENCE_WORDS:
            pauses = (n + 1 for n in range(start + 10, position) if words[n] in _PAUSES)
            cut = max(pauses, default=position)
            sentences.append(words[start:cut])
            start = cut
        is_initial = word == "." and position > 0 and _is_initial(words[position - 1])
        ended, broken = (word in _ENDS and not is_initial) or (ended and closes), breaks
        quoted ^= word == '"'
    return [*sentences, words[start:]]


def is_break(sentence: Sequence[str]) -> bool:
    """Return whether a sentence is no more than a line break."""
    return len(sentence) == 1 and _has_break(sentence)


def _has_break(words: Sequence[str]) -> bool:
    return "newline" in map(kind_of, words)


def _is_initial(word: str) -> bool:
    """A full stop after one letter, as in `z. B.` and `т. е.`, ends no sentence."""
    return len(word) == 1 and word.swapcase() != word
