"""Strings numbered from zero."""

from __future__ import annotations

from collections.abc import Iterable

UNKNOWN = -1


class Vocabulary:
    """Numbers strings in the order in which they are first added."""

    def __init__(self, words: Iterable[str] = ()) -> None:
        self.words = list(dict.fromkeys(words))
        self.ids = dict(zip(self.words, range(len(self.words)), strict=True))

    def __len__(self) -> int:
        return len(self.words)

    def get(self, word: str) -> int:
        """Return the number of `word`, or `UNKNOWN`."""
        return self.ids.get(word, UNKNOWN)

    def add(self, word: str) -> int:
        """Return the number of `word`, giving it one if it is new."""
        number = self.ids.setdefault(word, len(self.words))
        if number == len(self.words):
            self.words.append(word)
        return number
