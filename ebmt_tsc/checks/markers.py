"""How each side of a memory shows negation, counted from its pairs.

A marker is a run of letters, with a space where a word must begin or end: ` kein` or `amadı`.
Starting from the words that a language's record lists, markers are picked one by one, each for
the negated pairs that no earlier one explains. So `konnte`, which comes with `nicht`, is none.
"""

from __future__ import annotations

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from ebmt_tsc.languages.records import Language
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.markup.placeholders import split_at_placeholders
from ebmt_tsc.markup.table import LONGEST_REMEMBERED, hinted
from ebmt_tsc.text.scripts import UNSPACED

_MOST_PAIRS = 25_000
_LONGEST, _LONGEST_UNSPACED = 9, 4
_SURE, _POSSIBLE, _PRIVATIVE, _PLAIN = 0.7, 0.3, 0.3, 0.08
"""Bounds on the share of a marker's unexplained pairs whose other side is negated."""
_LEAST_SUPPORT = 0.002
"""A marker must explain this share of the negated pairs, and at least two."""
_IS_UNSPACED = re.compile(f"[{UNSPACED}]").search
_INNER_SPACE = re.compile(f" (?<=[{UNSPACED}] )(?=[{UNSPACED}])")


@dataclass(frozen=True)
class SideMarkers:
    """`privatives` may stand for a negation on the other side, except in the `plain` words."""

    negations: Vocabulary
    privatives: Vocabulary
    plain: Vocabulary

    def negations_in(self, text: str) -> int:
        """Return how many negations a text has."""
        return len(self._negations.findall(spelt(text)))

    def privatives_in(self, text: str) -> list[str]:
        """Return a text's words that may stand for a negation."""
        return list(filter(self._is_privative, spelt(text).split()))

    @cached_property
    def _negations(self) -> re.Pattern[str]:
        return _pattern(self.negations.words)

    @cached_property
    def _is_privative(self) -> Callable[[str], bool]:
        finds, plain = _pattern(self.privatives.words).search, self.plain.ids
        return lru_cache(maxsize=1 << 14)(lambda w: w not in plain and bool(finds(f" {w} ")))


@dataclass(frozen=True)
class Markers:
    """Those of both sides."""

    source: SideMarkers
    target: SideMarkers


def spelt(text: str) -> str:
    """Return the lower-case letters of a text, with spaces around each word."""
    return _spelt(text) if len(text) <= LONGEST_REMEMBERED else _spelt.__wrapped__(text)


@lru_cache(maxsize=1 << 8)
def _spelt(text: str) -> str:
    if hinted(text):
        text = " ".join([piece for piece, _ in split_at_placeholders(text)])
    if not text.isascii():  # a draft's words are still apart, and a marker may span several
        text = _INNER_SPACE.sub("", text)
    return f" {unicodedata.normalize('NFC', text).lower().translate(_LETTERS)} "


def sampling_step(pairs: int) -> int:
    """Return how far apart the pairs are that markers are learnt from, among so many."""
    return 1 + pairs // _MOST_PAIRS


def count_markers(pairs: Sequence[tuple[str, str]], source: Language, target: Language) -> Markers:
    """Learn the markers of both sides."""
    sample = pairs[:: sampling_step(len(pairs))]
    sources, targets = ([spelt(pair[n]) for pair in sample] for n in (0, 1))
    ours, theirs = _listed(source.negations), _listed(target.negations)
    our_privatives, their_privatives = _listed(source.privatives), _listed(target.privatives)
    if not source.function_words:  # a language that is described in full needs no more
        unsure = _holding(their_privatives, targets)
        ours, possible = _learnt(ours, sources, _holding(theirs, targets), unsure)
        our_privatives += possible
    negated = _holding(ours, sources)
    theirs, possible = _learnt(theirs, targets, negated, _holding(our_privatives, sources))
    marked = _holding(theirs, targets)
    return Markers(
        _side(sources, ours, our_privatives, negated, marked),
        _side(targets, theirs, their_privatives + possible, marked, negated),
    )


class _Letters(dict[int, str]):
    def __missing__(self, code: int) -> str:
        is_letter = unicodedata.category(character := chr(code))[0] in "LM"
        self[code] = "'" if character in "'’" else character if is_letter else " "
        return self[code]


_LETTERS = _Letters()


def _listed(words: str) -> list[str]:
    return [f" {word} ".replace(" *", "").replace("* ", "") for word in words.split()]


def _pattern(markers: Iterable[str]) -> re.Pattern[str]:
    return re.compile("|".join(map(re.escape, markers)) or "(?!)")


def _holding(markers: Iterable[str], texts: Sequence[str]) -> set[int]:
    finds = _pattern(markers).search
    return {n for n, text in enumerate(texts) if finds(text)}


def _learnt(
    listed: list[str], texts: Sequence[str], negated: set[int], unsure: set[int]
) -> tuple[list[str], list[str]]:
    """Return the sure markers and the possible ones. `unsure` pairs count against none."""
    explained = _holding(listed, texts)
    runs = cache(_runs)
    holders: dict[str, set[int]] = defaultdict(set)
    for n in negated - explained:
        for run in set().union(*map(runs, texts[n].split())):
            holders[run].add(n)
    support = max(2, _LEAST_SUPPORT * len(negated))
    holders = {run: own for run, own in holders.items() if len(own) >= support}
    wanted = cache(lambda word: runs(word) & holders.keys())
    against: Counter[str] = Counter()
    for n in set(range(len(texts))) - explained - negated - unsure:
        against.update(set().union(*map(wanted, texts[n].split())))
    found: list[list[str]] = []
    for least in (_SURE, _POSSIBLE):
        found.append([])
        live = dict(holders)
        while live := {
            run: own
            for run, own in live.items()
            if len(own) >= max(support, least * (len(own) + against[run] + 1))
        }:
            best = max(live, key=lambda r: (len(live[r]) - against[r] / 2, -len(r), r))
            found[-1].append(best)
            taken = set(live[best])
            for own in holders.values():
                own -= taken
    return listed + found[0], found[1]


def _side(
    texts: Sequence[str], negations: list[str], guessed: list[str], own: set[int], other: set[int]
) -> SideMarkers:
    """Judge each word by how often its translation is negated when its own sentence is not."""
    positive, is_guessed = set(range(len(texts))) - own, _pattern(guessed).search
    count = Counter(word for n in positive for word in set(texts[n].split()))
    together = Counter(word for n in positive & other for word in set(texts[n].split()))
    unexplained = (texts[n] for n in positive & other if not is_guessed(texts[n]))
    alone = Counter(word for text in unexplained for word in set(text.split()))
    shown = [f" {w} " for w, n in alone.items() if n > 2 and n >= _PRIVATIVE * (count[w] + 1)]
    plain = [
        word
        for word, n in count.items()
        if together[word] + 0.3 < _PLAIN * (n + 1) and is_guessed(f" {word} ")
    ]
    return SideMarkers(*map(Vocabulary, (negations, guessed + sorted(shown), sorted(plain))))


def _runs(word: str) -> set[str]:
    shortest, longest = (1, _LONGEST_UNSPACED) if _IS_UNSPACED(word) else (3, _LONGEST)
    padded = f" {word} "
    runs = {
        padded[start : start + size]
        for size in range(shortest, longest + 1)
        for start in range(len(padded) - size + 1)
    }
    return runs - {" "}
