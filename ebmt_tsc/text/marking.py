"""Finding a sentence's tokens again in its text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container, Sequence

from ebmt_tsc.text.tokenise import word_key

_LETTER = re.compile("(?s).[\u0300-\u036f\u3099\u309a]*")


def character_spans(
    text: str, words: Sequence[str], chosen: Container[int]
) -> list[tuple[int, int]]:
    """Return the character ranges of the `chosen` words; neighbours share a range."""
    folded = ""
    places: list[tuple[int, int]] = []
    for letter in _LETTER.finditer(text):
        folded += _folded(letter[0])
        places += [letter.span()] * (len(folded) - len(places))
    spans: list[tuple[int, int]] = []
    position, last = 0, -2
    for number, word in enumerate(map(_folded, words)):
        if (start := folded.find(word, position)) < 0:
            continue
        position = start + len(word)
        if number in chosen:
            first = spans.pop()[0] if last == number - 1 else places[start][0]
            spans.append((first, places[position - 1][1]))
            last = number
    return spans


def _folded(text: str) -> str:
    return word_key(unicodedata.normalize("NFC", text)).casefold()
