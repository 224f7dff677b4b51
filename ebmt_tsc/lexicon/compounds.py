"""Cutting a compound into known words, by their frequencies (Koehn and Knight 2003)."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable

from ebmt_tsc.lexicon.stems import is_spelt

_WRITTEN_SEAM = re.compile(r"(?<=\w)[-/_'’](?=\w)|(?<=[a-zß-ÿ]{2})(?=[A-Z])")
_SHORTEST_PART, _LONGEST_WORD, _MOST_PARTS = 4, 60, 4
_LINKING_LETTERS = 1
_SHORTEST_HEAD, _LEAST_COMPOUNDS = 6, 2


def written_parts(word: str) -> list[str]:
    """Cut a word where its spelling shows a seam: `Quell-Mesh`, `TileSet`, `and/or`."""
    return [word] if word.isalpha() and word[1:].islower() else _WRITTEN_SEAM.split(word)


def bound_heads(nouns: Iterable[str], frequency: Callable[[str], int]) -> Counter[str]:
    """Count the nouns that never stand alone, but follow several known words in compounds."""
    heads = Counter(
        word[end:]
        for word in nouns
        for end in range(_SHORTEST_PART, min(len(word), _LONGEST_WORD) - _SHORTEST_HEAD + 1)
        if word.isalpha() and frequency(word[:end].lower()) and not frequency(word[end:])
    )
    return Counter({head: count for head, count in heads.items() if count >= _LEAST_COMPOUNDS})


def compound_parts(word: str, frequency: Callable[[str], int]) -> list[str]:
    """Return the parts whose frequencies have the highest geometric mean: often the word alone.

    A letter that only links two parts, as in `Animationsname`, belongs to neither.
    """
    if not (2 * _SHORTEST_PART <= len(word) <= _LONGEST_WORD and is_spelt(word)):
        return [word]

    def cuts(rest: str, most: int) -> list[list[str]]:
        found = [[rest]] if frequency(rest) else []
        for end in range(_SHORTEST_PART, len(rest) - _SHORTEST_PART + 1) if most > 1 else ():
            if frequency(rest[:end]):
                last = min(end + _LINKING_LETTERS, len(rest) - _SHORTEST_PART)
                for start in range(end, last + 1):
                    found += [[rest[:end], *more] for more in cuts(rest[start:], most - 1)[:2]]
        return sorted(found, key=merit, reverse=True)

    def merit(parts: list[str]) -> tuple[float, int]:
        return sum(math.log(frequency(part)) for part in parts) / len(parts), len("".join(parts))

    return next(iter(cuts(word, _MOST_PARTS)), [word])
