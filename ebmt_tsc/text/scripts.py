"""Which characters are written without spaces."""

from __future__ import annotations

import re
from collections.abc import Iterable

UNSPACED = "\u2e80-\u312f\u3190-\u9fff\uf900-\ufaff\ufe30-\ufe4f\uff00-\uff9f\U00020000-\U0003ffff"
"""Han, kana and their punctuation, as the inside of a regular expression's character class."""
IN_PHRASES = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff"
"""Likewise Thai, Lao, Burmese and Khmer, which have spaces only between phrases."""

_ANY = re.compile(f"[{UNSPACED}]")
_UNIT = re.compile(f"[{UNSPACED}]|[^{UNSPACED}]+")


def unspaced_share(texts: Iterable[str]) -> float:
    """Return the share of some texts that have a character of an unspaced script."""
    found = [bool(_ANY.search(text)) for text in texts]
    return sum(found) / max(len(found), 1)


def units(word: str) -> list[str]:
    """Cut `word` at every character of an unspaced script, where word boundaries are a guess."""
    return _UNIT.findall(word)


def squeezed(*words: str) -> str:
    """Return how some words are spelt, whatever their case and wherever they were cut."""
    return "".join(words).replace(" ", "").casefold()


def unit_ngrams(words: Iterable[str]) -> set[tuple[str, ...]]:
    """Return the runs of one to four units in some words."""
    cut = [unit for word in words for unit in _UNIT.findall(word)]
    return {gram for n in range(1, 5) for gram in zip(*[cut[k:] for k in range(n)], strict=False)}


def shared_start(one: str, other: str) -> int:
    """Return how many characters two words begin with alike."""
    pairs = enumerate(zip(one, other, strict=False))
    return next((n for n, (a, b) in pairs if a != b), min(len(one), len(other)))
