"""The word-level diff between a draft and its correction."""

from __future__ import annotations

from collections.abc import Container, Sequence
from difflib import SequenceMatcher
from itertools import accumulate, pairwise
from typing import NamedTuple

from ebmt_tsc.text.scripts import units

_LONGEST_REPLACEMENT = 10
_Units = list[tuple[str, int]]
"""Each unit with the number of its word."""


class Edits(NamedTuple):
    """`pairs` are (draft word, corrected word). `kept` is the share of units that are in both.

    Draft words that lost a unit are `removed`, and corrected words that gained one are `added`.
    Those that are `deleted` have nothing in their place.
    """

    pairs: set[tuple[int, int]]
    kept: float
    removed: set[int]
    added: set[int]
    deleted: set[int]


def cut_like(draft: Sequence[str], corrected: Sequence[str]) -> list[str]:
    """Retokenise `corrected`, so that text shared with `draft` has the same word boundaries."""
    _, theirs, matcher = _compared(draft, corrected)
    starts = [{0, *accumulate(len(units(word)) for word in words)} for words in (draft, corrected)]
    cuts = set(starts[1])
    for a, b, size in matcher.get_matching_blocks():
        if shared := [k for k in range(size + 1) if a + k in starts[0] and b + k in starts[1]]:
            inside = range(shared[0], shared[-1])
            cuts -= {b + k for k in inside}
            cuts |= {b + k for k in inside if a + k in starts[0]}
    return ["".join(unit for unit, _ in theirs[a:b]) for a, b in pairwise(sorted(cuts))]


def with_particles_apart(
    draft: Sequence[str], usual: set[str], corrected: Sequence[str], particles: Container[str]
) -> list[str]:
    """Cut a word in two where a segmenter has joined a particle to a word that was expected.

    Those are the draft's words, and the source words' `usual` translations.
    """
    missing, words = usual.difference(corrected), list[str]()
    expected = missing.union(draft)
    for word in corrected:
        kept = missing if word in draft else expected
        cut = units(word) if word not in usual else []
        halves = [("".join(cut[:n]), "".join(cut[n:])) for n in range(1, len(cut))]
        fitting = (
            (a, b)
            for a, b in halves
            if (a in particles) != (b in particles) and (b if a in particles else a) in kept
        )
        words += next(fitting, (word,))
    return words


def edits_between(draft: Sequence[str], corrected: Sequence[str]) -> Edits:
    """Diff by characters in unspaced scripts, since the two may be segmented differently."""
    ours, theirs, matcher = _compared(draft, corrected)
    edits = Edits(set(), matcher.ratio(), set(), set(), set())
    for kind, a, a_end, b, b_end in matcher.get_opcodes():
        old, new = [n for _, n in ours[a:a_end]], [n for _, n in theirs[b:b_end]]
        if kind == "equal":
            edits.pairs.update(zip(old, new, strict=True))
            continue
        edits.removed.update(old)
        edits.added.update(new)
        edits.deleted.update(() if new else old)
        if max(len(old), len(new)) <= _LONGEST_REPLACEMENT:
            edits.pairs.update((i, j) for i in old for j in new)
    return edits


def _compared(*sides: Sequence[str]) -> tuple[_Units, _Units, SequenceMatcher[str]]:
    ours, theirs = ([(u, n) for n, word in enumerate(side) for u in units(word)] for side in sides)
    folded = ([unit.casefold() for unit, _ in side] for side in (ours, theirs))
    return ours, theirs, SequenceMatcher(None, next(folded), next(folded), autojunk=False)
