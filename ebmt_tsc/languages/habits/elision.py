"""The words that change before a vowel: French `de` and `d'`, or English `a` and `an`."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.records import Language
from ebmt_tsc.markup.placeholders import kind_of

_VOWELS = frozenset("aeiouœæ")
_TELLING_LETTERS = 4


@dataclass(frozen=True)
class Elision:
    """Whether a word begins with a vowel sound, by its first letters, where those leave a doubt."""

    sounds: dict[str, bool] = field(default_factory=dict)

    def form(self, word: str, following: str, language: Language) -> str:
        """Return a lower-case word as it is before another; unchanged, if that is not sure."""
        short, full = forms(language.before_vowels)
        is_vowel = self.sounds.get(following[:_TELLING_LETTERS].lower())
        if is_vowel is None or kind_of(following):
            is_vowel = _by_spelling(following, language)
        return word if is_vowel is None else (short if is_vowel else full).get(word, word)


def count_elision(samples: Sequence[Sample], language: Language) -> Elision:
    """Note the words that the memory treats otherwise than their spelling suggests."""
    short, full = forms(language.before_vowels)
    votes = Counter[str]()
    for sample in samples if short else ():
        for word, following in pairwise(sample.plain):
            if (word in short or word in full) and following[0].isalpha():
                votes[following[:_TELLING_LETTERS].lower()] += 1 if word in full else -1
    return Elision(
        {
            start: count > 0
            for start, count in votes.items()
            if count and (count > 0) != _by_spelling(start, language)
        }
    )


@cache
def forms(listed: str) -> tuple[dict[str, str], dict[str, str]]:
    """Return each usual form's form before a vowel, and the way back."""
    pairs = [entry.partition(":")[::2] for entry in listed.split()]
    return dict(pairs), {short: full for full, short in reversed(pairs)}


def _by_spelling(word: str, language: Language) -> bool | None:
    """Letters that are spelt out, as in `an SQL query`, leave a doubt too."""
    first = unicodedata.normalize("NFD", word[0].lower())[0]
    if not first.isalpha() or first in language.doubtful_initials or kind_of(word):
        return None
    is_spelt_out = len(word) == 1 or word[:2].isupper()
    return None if is_spelt_out else first in _VOWELS
