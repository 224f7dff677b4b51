"""Finding a sentence's tokens again in its text, to mark them there."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Sequence
from functools import lru_cache

from ebmt_tsc.markup.placeholders import find_placeholders
from ebmt_tsc.text.tokenise import spelling, word_key

_COMBINING = re.compile("[\u0300-\u036f\u3099\u309a]")
_LETTER = re.compile(f"(?s).{_COMBINING.pattern}*")
_JOINERS = "\u200c\u200d"
"""Persian and Indic words are spelt with them, and so are emoji."""


def locate(text: str, words: Sequence[str]) -> list[tuple[int, int]]:
    """Return each word's character range; an empty one if it cannot be found."""
    if tags := [tag for tag in find_placeholders(text) if tag.partner is not None]:
        letters = list(text)
        for tag in tags:
            letters[tag.start : tag.end] = " " * len(tag.text)
        text = "".join(letters)
    starts: Sequence[int] = range(len(text))
    ends: Sequence[int] = range(1, len(text) + 1)
    folded = _folded(text) if text.isascii() else text.translate(_FOLDED)
    if len(folded) != len(text) or _COMBINING.search(text):
        each = [(_folded_word(letter[0]), letter.span()) for letter in _LETTER.finditer(text)]
        folded = "".join(f for f, _ in each)
        starts, ends = ([span[side] for f, span in each for _ in f] for side in (0, 1))
    spans, position = [(0, 0)], 0
    for word in map(_folded_word, words):
        start = folded.find(word, position, position + len(word) + 5000)
        if start < 0:
            spans.append((spans[-1][1], spans[-1][1]))
        else:
            position = start + len(word)
            spans.append((starts[start], ends[position - 1]))
    return spans[1:]


def character_spans(
    text: str, words: Sequence[str], chosen: Container[int]
) -> list[tuple[int, int]]:
    """Return the character ranges of the `chosen` words; neighbours share a range."""
    spans: list[tuple[int, int]] = []
    last = -2
    for number, (start, end) in enumerate(locate(text, words)):
        if number in chosen and start < end:
            spans.append((spans.pop()[0] if last == number - 1 else start, end))
            last = number
    return spans


def for_terminal(text: str) -> str:
    """Return `text` with each character in its place, and a space for any that could steer."""
    return "".join(c if c.isprintable() or c in _JOINERS else " " for c in text)


def _folded(text: str) -> str:
    plain = text if text in ("``", "''") else word_key(unicodedata.normalize("NFC", text))
    return spelling(plain).casefold().replace("ı", "i")


class _FoldedLetters(dict[int, str]):
    def __missing__(self, code: int) -> str:
        return self.setdefault(code, _folded(chr(code)))


_FOLDED = _FoldedLetters()
_folded_word = lru_cache(maxsize=1 << 16)(_folded)
