"""What stands between two tokens: nothing, a space or a no-break space.

General rules give a first answer. A decision list, counted from the memory, overrules them: each
of its levels looks at more than the one before, and has an entry only where that gets more of the
memory's gaps right.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ebmt_tsc.languages.habits.sample import Sample
from ebmt_tsc.languages.habits.shapes import (
    CODE,
    HAN,
    IN_PHRASES,
    NEWLINE,
    NUMBER,
    PREFIX,
    SLOTS,
    SUFFIX,
    VARIABLE,
    shape_of,
)
from ebmt_tsc.languages.quotation import QUOTES, quote_pairs
from ebmt_tsc.languages.records import Language
from ebmt_tsc.markup.placeholders import without_placeholders

_CLOSING = re.compile(r"[.,;:!?%…،؛؟۔।॥។။։።]+|close .")
_OPENING = re.compile(r"[¿¡]|open .")
_LIKE_THE_SOURCE = frozenset("-‐–—/\\|+=<>*&_@#^~([")
_INNER = frozenset(".,:+=#<>")
_JOINING = frozenset("-‐/\\_־")
_LEAST_GAINS = (1, 1, 1, 1, 2, 2, 2, 2, 2, 2, 2)
"""For each level, how many more gaps an entry must get right."""
_BY_WORDS = 7
"""From this level on, keys name words. Below it each word has one vote, so that `- und` cannot
put a space after every hyphen."""


class _Place(NamedTuple):
    """A gap, with the key that each level knows it by, and what the general rules put there."""

    position: int
    keys: tuple[str, ...]
    usual: str


@dataclass(frozen=True)
class Spacing:
    """`bound` has the shape of each word that joins a neighbour, as Korean particles do."""

    levels: list[dict[str, str]] = field(default_factory=list)
    bound: dict[str, str] = field(default_factory=dict)

    def gaps(self, words: Sequence[str], language: Language, source: str = "") -> list[str]:
        """Return what goes before each word of a translation of the text `source`."""
        gaps, places = _places(words, language, source, self.bound)
        for position, keys, gap in places:
            for level, key in zip(self.levels, keys, strict=False):
                gap = level.get(key, gap)
            gaps[position] = gap
        return gaps


def count_spacing(samples: Sequence[Sample], language: Language, percentage: str) -> Spacing:
    """`percentage` is how CLDR writes 0%."""
    written = [sample.gaps() for sample in samples]
    bound = _bound_words(samples, written)
    seen = Counter(
        (place.keys, place.usual, gap)
        for sample, gaps in zip(samples, written, strict=True)
        for place in _places(sample.target, language, sample.source_text, bound)[1]
        if (gap := gaps[place.position]) is not None
    )
    rows = [(keys, right, count) for (keys, _, right), count in seen.items()]
    answers = [usual for _, usual, _ in seen]
    levels = []
    for depth, least in enumerate(_LEAST_GAINS):
        votes: dict[str, Counter[str]] = defaultdict(Counter)
        known = Counter[str]()
        voters = set()
        for (keys, right, count), answer in zip(rows, answers, strict=True):
            if key := keys[depth]:
                if depth < _BY_WORDS and any(words := keys[_BY_WORDS : _BY_WORDS + 2]):
                    count = (voter := (key, words, right, answer)) not in voters
                    voters.add(voter)
                votes[key][right] += count
                known[key] += count * (answer == right)
        best = {key: own.most_common(1)[0] for key, own in votes.items()}
        level = {key: gap for key, (gap, count) in best.items() if count >= known[key] + least}
        answers = [level.get(row[0][depth], old) for row, old in zip(rows, answers, strict=True)]
        levels.append(level)
    if not any(keys[0] == "%" or keys[1] == "%" for keys, _, _ in rows):
        gap = percentage.strip("0%")
        levels[2][f"%\t{NUMBER}" if percentage[0] == "%" else f"{NUMBER}\t%"] = gap
    return Spacing(levels, bound)


def _places(
    words: Sequence[str], language: Language, source: str, bound: dict[str, str]
) -> tuple[list[str], list[_Place]]:
    """Return the gaps that need no thought, and the places of the others."""
    shapes = list(map(shape_of, words))
    starts, ends = [shape.start for shape in shapes], [shape.end for shape in shapes]
    if not QUOTES.isdisjoint(words):
        for n, role in _quote_roles(words):
            starts[n] = ends[n] = f"{role} {words[n]}"
    if bound or language.suffixes:
        suffixes = _suffixes(language.suffixes)
        for n, word in enumerate(words):
            if (own := bound.get(word)) == PREFIX:
                ends[n] = PREFIX
            elif own == SUFFIX or word in suffixes:
                starts[n] = SUFFIX
    gaps, places, bare = [""] * len(words), [], None
    for n in range(1, len(words)):
        left, right = ends[n - 1], starts[n]
        is_after_mark, is_mark = shapes[n - 1].is_mark, shapes[n].is_mark
        if left == right and not (is_mark or left in IN_PHRASES or left in SLOTS):
            gaps[n] = "" if left in (HAN, NEWLINE) else " "
        elif NEWLINE not in (left, right):
            previous, word = words[n - 1], words[n]
            if bare is None:
                bare = without_placeholders(source)
            if previous in _INNER and previous + word in bare and not _CLOSING.fullmatch(right):
                continue  # copied from `a,b`, `+x` or `.NET`
            if word == "." and n + 1 < len(words) and f" .{words[n + 1]}" in bare:
                gaps[n] = " " * (previous[-1].isalnum() and left != HAN)
                continue
            after = _in_source(bare, previous, previous + " ") if is_after_mark else ""
            before = _in_source(bare, word, " " + word) if is_mark else ""
            both, following = f"{left}\t{right}", starts[n + 1] if n + 1 < len(words) else ""
            keys = (
                right * (is_mark and not _is_of(left, "Ps")),
                left * (is_after_mark and not (_is_of(right, "Pe") or right in ",.?!:;")),
                both,
                f"{both}\t{after}\t{before}" if after or before else "",
                f"{both}\t{after}\t{word[0].isupper()}" if is_after_mark else "",
                f"{both}\t{before}\t{following}" if is_mark else "",
                f"{ends[n - 2] if n > 1 else ''}\t{both}\t{after}" if is_after_mark else "",
                "" if is_mark else f"{left}\t{word}",
                "" if is_after_mark else f"{previous}\t{right}",
                "" if is_mark or is_after_mark else f"{previous}\t{word}",
                f"{words[n - 2]}\t{both}" if is_after_mark and n > 1 else "",
            )
            if word == "(" and following == ")":
                usual = False
            elif is_mark and before and word in _LIKE_THE_SOURCE and left not in ("(", "["):
                usual = before == "spaced"
            elif after and previous in _LIKE_THE_SOURCE and not _CLOSING.fullmatch(right):
                usual = after == "spaced"
            elif language.is_unspaced:
                usual = _is_spaced_among_han(left, right, is_after_mark or is_mark)
            else:
                usual = _is_spaced(left, right)
            places.append(_Place(n, keys, _inside_quotes(left, right, language) or " " * usual))
    return gaps, places


def _quote_roles(words: Sequence[str]) -> Iterator[tuple[int, str]]:
    """A mark without a partner opens only if it comes first, or can do nothing else."""
    lone = {n for n, word in enumerate(words) if word in QUOTES}
    for opening, closing in quote_pairs(words):
        lone -= {opening, closing}
        yield from ((opening, "open"), (closing, "close"))
    for n in lone:
        is_last = not any(map(str.isalnum, "".join(words[n + 1 :])))
        yield n, "close" if n and (is_last or words[n] in "'’”»›」』") else "open"


def _in_source(source: str, mark: str, spaced: str) -> str:
    """Return whether the source has a space on one side of a mark, if it is consistent."""
    if not (count := source.count(mark)):
        return ""
    return {0: "tight", count: "spaced"}.get(f" {source} ".count(spaced), "")


def _inside_quotes(left: str, right: str, language: Language) -> str:
    quotes = language.quotes
    is_inside = len(quotes) > 2 and (left == f"open {quotes[0]}" or right == f"close {quotes[-1]}")
    return quotes[1] * is_inside


@cache
def _is_spaced(left: str, right: str) -> bool:
    if left == PREFIX or right == SUFFIX or left == right in IN_PHRASES:
        return False
    if left in _JOINING or right in _JOINING:
        return left == ","
    if _is_of(left, "Sc") and right in (NUMBER, VARIABLE):
        return False
    return not (
        _OPENING.fullmatch(left)
        or _CLOSING.fullmatch(right)
        or _is_of(left, "Ps")
        or _is_of(right, "Pe")
    )


def _is_spaced_among_han(left: str, right: str, has_mark: bool) -> bool:
    """Code and addresses stand apart from letters, or they would not be recognised."""
    return not has_mark and (CODE in (left, right) or not {HAN, "TAG"} & {left, right})


def _is_of(shape: str, category: str) -> bool:
    return len(shape) == 1 and unicodedata.category(shape) == category


@cache
def _suffixes(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


def _bound_words(samples: Sequence[Sample], written: Sequence[list[str | None]]) -> dict[str, str]:
    """Find the words, of scripts without capitals, that touch a slot or a foreign word more often
    than they have a space on that side.
    """
    votes = Counter[tuple[str, str]]()
    for sample, gaps in zip(samples, written, strict=True):
        words = sample.target
        for n in range(1, len(words)):
            for own, other, role in ((n, n - 1, SUFFIX), (n - 1, n, PREFIX)):
                if words[own] >= "\u0590" and gaps[n] is not None:
                    if gaps[n]:
                        votes[words[own], role] -= 1
                    elif shape_of(words[other]).end in (*SLOTS, "LATIN"):
                        votes[words[own], role] += 1
        votes[words[0], SUFFIX] -= 1
        votes[words[-1], PREFIX] -= 1
    return {
        word: role
        for (word, role), count in reversed(votes.most_common())
        if count > 0
        and not (shape := shape_of(word)).is_mark
        and shape.start not in (HAN, NUMBER, *IN_PHRASES)
    }
