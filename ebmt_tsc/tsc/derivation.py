"""What a search returns."""

from __future__ import annotations

from typing import NamedTuple

from ebmt_tsc.result import Method


class TargetWord(NamedTuple):
    """A word that a step wrote, and the input positions that it translates."""

    text: str
    sources: tuple[int, ...] = ()
    is_boundary_word: bool = False


class Derivation(NamedTuple):
    """The translation of the input words from `start` up to `end`, its parts in target order."""

    method: Method
    category: str
    start: int
    end: int
    example: int | None
    parts: tuple[Derivation | TargetWord, ...]
