"""Words to text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache

from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.text.scripts import UNSPACED, UNSPACED_LANGUAGES

_SPACED_LETTER = re.compile(rf"(?![{UNSPACED}])\w")
_CLOSING = re.compile(r"[.,;:!?%)\]}…]+")
_FRENCH_SPACED = frozenset(";:!?%")
_OPENING = frozenset("([{¿¡„$£")
_ENGLISH_CLINGING = re.compile(r"n't|'(?:s|re|ve|ll|d|m|t)|-|”", re.IGNORECASE)


def detokenise(words: Sequence[str], language: str) -> str:
    """Join `words` with the spacing that `language` uses."""
    spaces = spaces_before(words, language)
    return "".join(
        [f" {word}" if spaced else word for word, spaced in zip(words, spaces, strict=True)]
    )


def spaces_before(words: Sequence[str], language: str) -> list[bool]:
    """Return whether each word has a space before it.

    In any script, code and addresses stand apart from letters, or they would not be recognised.
    """
    spaces = []
    previous, quoted = "", False
    for word in words:
        spaces.append(bool(previous) and _is_spaced(previous, word, quoted, language))
        quoted ^= word == '"'
        previous = word
    return spaces


def _is_spaced(previous: str, word: str, quoted: bool, language: str) -> bool:
    if previous.isalpha() and word.isalpha():  # most are, and need no more thought
        return language not in UNSPACED_LANGUAGES or (
            _is_spaced_letter(previous[-1]) and _is_spaced_letter(word[0])
        )
    before, kind = kind_of(previous), kind_of(word)
    if "newline" in (before, kind):
        return False
    if language not in UNSPACED_LANGUAGES:
        return not _clings(previous, word, quoted, language)
    if "code" in (before, kind):
        return bool((before or previous[-1].isalnum()) and (kind or word[0].isalnum()))
    return (_is_spaced_letter(previous[-1]) or before == "variable") and (
        _is_spaced_letter(word[0]) or kind == "variable"
    )


@cache
def _is_spaced_letter(character: str) -> bool:
    return bool(_SPACED_LETTER.match(character))


def _clings(previous: str, word: str, quoted: bool, language: str) -> bool:
    if previous in _OPENING or (quoted and '"' in (previous, word)):
        return True
    if language == "en" and (previous in ("-", "“") or _ENGLISH_CLINGING.fullmatch(word)):
        return True
    if word == "“" and language == "de":
        return True
    return bool(_CLOSING.fullmatch(word)) and not (language == "fr" and word in _FRENCH_SPACED)
