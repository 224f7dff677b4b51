"""Words to text."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ebmt_tsc.text.scripts import UNSPACED, UNSPACED_LANGUAGES

_SPACED_LETTER = re.compile(rf"(?![{UNSPACED}])\w")
_CLOSING = re.compile(r"[.,;:!?%)\]}…]+")
_FRENCH_SPACED = frozenset(";:!?%")
_OPENING = frozenset("([{¿¡„$£")
_ENGLISH_CLINGING = re.compile(r"n't|'(?:s|re|ve|ll|d|m|t)|-|”", re.IGNORECASE)


def detokenise(words: Iterable[str], language: str) -> str:
    """Join `words` with the spacing that `language` uses."""
    pieces: list[str] = []
    previous, quoted = "", False
    for word in words:
        if language in UNSPACED_LANGUAGES:
            spaced = bool(_SPACED_LETTER.match(previous[-1:]) and _SPACED_LETTER.match(word))
        else:
            spaced = bool(previous) and not _clings(previous, word, quoted, language)
        pieces.append(f" {word}" if spaced else word)
        quoted ^= word == '"'
        previous = word
    return "".join(pieces)


def _clings(previous: str, word: str, quoted: bool, language: str) -> bool:
    if previous in _OPENING or (quoted and '"' in (previous, word)):
        return True
    if language == "en" and (previous in ("-", "“") or _ENGLISH_CLINGING.fullmatch(word)):
        return True
    if word == "“" and language == "de":
        return True
    return bool(_CLOSING.fullmatch(word)) and not (language == "fr" and word in _FRENCH_SPACED)
