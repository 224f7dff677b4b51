"""Words to text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ebmt_tsc.text.placeholders import kind_of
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
    previous, before, quoted = "", None, False
    for word in words:
        kind = kind_of(word)
        if not previous or "newline" in (before, kind):
            spaces.append(False)
        elif language not in UNSPACED_LANGUAGES:
            spaces.append(not _clings(previous, word, quoted, language))
        elif "code" in (before, kind):
            spaces.append(bool((before or previous[-1].isalnum()) and (kind or word[0].isalnum())))
        else:
            ends, begins = (_SPACED_LETTER.match(c) for c in (previous[-1], word[0]))
            spaces.append(bool((ends or before == "variable") and (begins or kind == "variable")))
        quoted ^= word == '"'
        previous, before = word, kind
    return spaces


def _clings(previous: str, word: str, quoted: bool, language: str) -> bool:
    if previous in _OPENING or (quoted and '"' in (previous, word)):
        return True
    if language == "en" and (previous in ("-", "“") or _ENGLISH_CLINGING.fullmatch(word)):
        return True
    if word == "“" and language == "de":
        return True
    return bool(_CLOSING.fullmatch(word)) and not (language == "fr" and word in _FRENCH_SPACED)
