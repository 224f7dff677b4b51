"""Corrections as a part of the memory."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extract

from ebmt_tsc.memory.loose_keys import gist
from ebmt_tsc.memory.pairs import AlignedPair
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.text.tokenise import matching_key


class Corrections:
    """Found in the same three ways as the memory's own pairs."""

    def __init__(self) -> None:
        self.pairs: dict[int, AlignedPair] = {}
        self.written: dict[int, Stored] = {}
        self._keys: dict[int, list[int]] = {}
        self._by_source: dict[str, list[Stored]] = defaultdict(list)
        self._by_gist: dict[str, list[Stored]] = defaultdict(list)

    def add(self, pair: AlignedPair, written: Stored) -> None:
        """Put a correction in force. Its number is its example's line.

        The `pair` is without the access key or the branches that it was `written` with.
        """
        number = pair.stored.example.line
        self.pairs[number], self._keys[number] = pair, _hashes(pair.keys)
        self.written[number] = written
        for stored in dict.fromkeys([pair.stored, written]):
            self._by_source[stored.example.source.strip()].append(stored)
        self._by_gist[gist(pair.keys)].append(pair.stored)

    def remove(self, number: int) -> None:
        """Undo `add`."""
        pair = self.pairs.pop(number)
        del self._keys[number]
        for stored in {pair.stored, self.written.pop(number)}:
            self._by_source[stored.example.source.strip()].remove(stored)
        self._by_gist[gist(pair.keys)].remove(pair.stored)

    def with_source(self, text: str) -> list[Stored]:
        """Return those of a text, whatever space is around it."""
        return list(self._by_source.get(text, ()))

    def with_gist(self, words: Sequence[str]) -> list[Stored]:
        """Return those that may differ from some words only in case, marks and values."""
        return list(self._by_gist.get(gist(words), ())) if self.pairs else []

    def nearest(self, words: Sequence[str], least: float) -> list[Stored]:
        """Return the few that are nearest by edit distance in words."""
        if not self.pairs:
            return []
        scorer = Levenshtein.normalized_similarity
        found = extract(_hashes(words), self._keys, scorer=scorer, limit=3, score_cutoff=least)
        return [self.pairs[number].stored for _, _, number in found]


def _hashes(words: Sequence[str]) -> list[int]:
    return [hash(matching_key(word)) for word in words]
