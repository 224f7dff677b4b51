"""Translating a word that the examples lack, by its other forms or by its parts."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import product
from typing import NamedTuple

from ebmt_tsc.languages import records
from ebmt_tsc.lexicon.compounds import compound_parts
from ebmt_tsc.lexicon.dictionary import Dictionary
from ebmt_tsc.lexicon.stems import is_spelt, stemmer
from ebmt_tsc.lexicon.wordnet import load_wordnet, part_of_speech
from ebmt_tsc.text.scripts import shared_start

_MOST_RELATIVES, _MOST_GUESSES, _CHOICES_OF_A_PART = 4, 6, 2
_SHORTEST_STEM, _LONGEST_ENDING, _MOST_PARTS = 4, 2, 5
_KEPT_PER_LETTER = 0.7
"""What is left of a relative's weight for each letter in which it differs."""


class Guess(NamedTuple):
    """A translation that is taken from the known words `bases`: one form, or a compound's parts."""

    words: tuple[str, ...]
    probability: float
    bases: tuple[str, ...]

    def reason(self) -> str:
        """Return this for an explanation."""
        return f"{'compound' if self.bases[1:] else 'form'} of {' + '.join(self.bases)}"


def bases_in(reason: str) -> list[str]:
    """Undo `Guess.reason`."""
    return reason.split(" ")[2::2]


class Inference:
    """`guesses` are for a word as it was typed, its lower-case key and its tag."""

    def __init__(
        self,
        dictionary: Dictionary,
        known: Sequence[str],
        frequency: Callable[[str], int],
        language: str,
    ) -> None:
        self._dictionary, self._known, self._frequency = dictionary, known, frequency
        self._is_english, self._stem = records.language(language).has_resources, stemmer(language)
        self._spellings = records.language(language).spellings
        self.guesses = lru_cache(maxsize=1 << 14)(self._guesses)
        self._by_stem = lru_cache(maxsize=1 << 10)(self._stems_with_initial)

    def _guesses(self, typed: str, key: str, tag: str) -> list[Guess]:
        """A name with capitals inside it, such as `TileSet`, is no word of the language."""
        if key[0] == "'" and (full := self._in_full(key)) != key:
            return [
                Guess(*choice, (full,)) for choice in self._dictionary.listed(full) if choice.words
            ]
        is_name = not typed.isupper() and any(p[1:] != p[1:].lower() for p in typed.split("-"))
        if is_name or not is_spelt(key.replace("-", "")):
            return []
        found = self._by_relatives(key, tag)
        is_unlike = all(len(key) - len(guess.bases[0]) >= _SHORTEST_STEM for guess in found)
        if is_unlike and not self._dictionary.listed(key):
            found = self._by_parts(key) or found
        best: dict[tuple[str, ...], Guess] = {}
        for guess in sorted(found, key=lambda guess: -guess.probability):
            best.setdefault(guess.words, guess)
        return list(best.values())[:_MOST_GUESSES]

    def _in_full(self, clitic: str) -> str:
        """`'re` is `are`."""
        return next((full for short, full in self._spellings if re.search(short, clitic)), clitic)

    def _by_relatives(self, key: str, tag: str) -> list[Guess]:
        weights = {
            other: math.sqrt(1 + self._frequency(other))
            * _KEPT_PER_LETTER ** (len(key) + len(other) - 2 * shared_start(key, other))
            for other in self._relatives(key, tag)
            if other != key and self._dictionary.listed(other)
        }
        nearest = sorted(weights, key=lambda other: -weights[other])[:_MOST_RELATIVES]
        return [
            Guess(words, probability * weights[other] / weights[nearest[0]], (other,))
            for other in nearest
            for words, probability in self._dictionary.listed(other)
            if any(map(str.isalpha, "".join(words)))
        ]

    def _relatives(self, key: str, tag: str) -> list[str]:
        """Return the words with the same stem; without any, those with only another ending."""
        found = self._with_its_stem(key)
        if self._is_english:
            return [*load_wordnet().lemmas(key, part_of_speech(tag) or "nvar"), *found]
        start = key[: max(_SHORTEST_STEM, len(key) - _LONGEST_ENDING)]
        return found or [
            word
            for word in self._by_initial.get(key[0], ())
            if word.startswith(start) and len(word) - shared_start(key, word) <= _LONGEST_ENDING
        ]

    def _with_its_stem(self, key: str) -> list[str]:
        return self._by_stem(key[0]).get(self._stem(key), [])

    def _by_parts(self, key: str) -> list[Guess]:
        """English writes few compounds, so one that WordNet lists means more than its parts."""
        if self._is_english and load_wordnet().lemmas(key):
            return []
        parts = [p for own in key.split("-") if own for p in compound_parts(own, self._support)]
        choices = [self._of_a_part(part)[:_CHOICES_OF_A_PART] for part in parts]
        return [
            Guess(
                tuple(word for guess in some for word in guess.words),
                math.prod(guess.probability for guess in some),
                tuple(guess.bases[0] for guess in some),
            )
            for some in (product(*choices) if 1 < len(parts) <= _MOST_PARTS else ())
        ]

    def _of_a_part(self, part: str) -> list[Guess]:
        own = [Guess(*choice, (part,)) for choice in self._dictionary.listed(part) if choice.words]
        return own or self._by_relatives(part, "")

    def _support(self, part: str) -> int:
        """A known word outranks one of which only another form is known."""
        if self._dictionary.listed(part):
            return 2 + self._frequency(part)
        return any(len(part) - len(word) <= _LONGEST_ENDING for word in self._with_its_stem(part))

    def _stems_with_initial(self, letter: str) -> dict[str, list[str]]:
        """A letter at a time, so that the first unknown word need not wait for all the stems."""
        return _grouped(self._by_initial.get(letter, ()), self._stem)

    @cached_property
    def _by_initial(self) -> dict[str, list[str]]:
        return _grouped(self._known, lambda word: word[:1])


def _grouped(words: Iterable[str], key: Callable[[str], str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for word in words:
        groups.setdefault(key(word), []).append(word)
    return groups
