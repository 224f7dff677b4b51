"""Where a sentence differs from a stored source."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from rapidfuzz.distance import LCSseq, Levenshtein

from ebmt_tsc.markup.placeholders import class_of, kind_of
from ebmt_tsc.memory.loose_keys import is_mark
from ebmt_tsc.text.tokenise import literal_key, matching_key

FINAL_MARKS = frozenset(".?!:;,…。？！：；，、؟।")


class Hunk(NamedTuple):
    """The `stored` source's words at some positions have become the `given` sentence's."""

    stored: range
    given: range

    def joined(self, other: Hunk) -> Hunk:
        """Return the least hunk that holds both."""
        return Hunk(
            *(
                range(min(a.start, b.start), max(a.stop, b.stop))
                for a, b in zip(self, other, strict=True)
            )
        )


class Difference(NamedTuple):
    """`same` maps each unchanged stored word to its place; a slot may have another value there.

    The marks that end the two sentences are in no hunk but the `ending`.
    """

    same: dict[int, int]
    hunks: list[Hunk]
    ending: Hunk


def similarity(stored: Sequence[str], given: Sequence[str]) -> float:
    """Return one less the edit distance in words over the length. Another value counts half."""
    measure = Levenshtein.normalized_similarity
    literal = measure(list(map(literal_key, stored)), list(map(literal_key, given)))
    return (literal + measure(list(map(matching_key, stored)), list(map(matching_key, given)))) / 2


def difference(stored: Sequence[str], given: Sequence[str]) -> Difference:
    """Match equal words first, and then, between those, slots with slots."""
    ends = [len(words) - count_final_marks(words) for words in (stored, given)]
    same: dict[int, int] = {}
    hunks = [Hunk(range(ends[0]), range(ends[1]))]
    by_class = [
        list(map(_slot_or_key, words[:n])) for words, n in zip((stored, given), ends, strict=True)
    ]
    keys = (literal_key, _slot_or_key)[by_class[0] == by_class[1] :]
    for key in keys if any(map(kind_of, given)) else keys[:1]:
        hunks = [part for hunk in hunks for part in _refined(hunk, stored, given, key, same)]
    return Difference(same, hunks, Hunk(range(ends[0], len(stored)), range(ends[1], len(given))))


def count_final_marks(words: Sequence[str]) -> int:
    """Return how many full stops and the like end a sentence that has some other word too."""
    return sum(1 for _ in takewhile(FINAL_MARKS.issuperset, words[:0:-1]))


def without_marks(hunk: Hunk, stored: Sequence[str], given: Sequence[str]) -> Hunk:
    """Return a hunk from its first word to its last."""

    def inner(span: range, words: Sequence[str]) -> range:
        own = [n for n in span if not is_mark(words[n])]
        return range(own[0], own[-1] + 1) if own else range(span.start, span.start)

    return Hunk(inner(hunk.stored, stored), inner(hunk.given, given))


@lru_cache(maxsize=1 << 16)
def _slot_or_key(word: str) -> str:
    return class_of(word) or literal_key(word)


def _refined(
    hunk: Hunk,
    stored: Sequence[str],
    given: Sequence[str],
    key: Callable[[str], str],
    same: dict[int, int],
) -> Iterator[Hunk]:
    """Add what is equal by `key` to `same`, and yield what is left."""
    ours, theirs = hunk
    i, j = ours.start, theirs.start
    keys = [key(stored[n]) for n in ours], [key(given[n]) for n in theirs]
    for block in LCSseq.editops(*keys).as_matching_blocks():
        a, b = ours.start + block.a, theirs.start + block.b
        if (a, b) != (i, j):
            yield Hunk(range(i, a), range(j, b))
        i, j = a + block.size, b + block.size
        same.update(zip(range(a, i), range(b, j), strict=True))
