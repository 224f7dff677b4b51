"""The tags and cells of a sentence in a language that has no parser."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ebmt_tsc.store.generalising.pair_model import PAIR_REACH, pair_scores
from ebmt_tsc.store.generalising.tables import StandIns, span_label
from ebmt_tsc.store.generalising.word_classes import look

_PHRASES_PER_WORD = 1.1
_WIDEST = 7


def tags_of(stand_ins: StandIns, keys: Sequence[str], words: Sequence[int]) -> list[int]:
    """Return each word's class. `words` are their numbers, or -1."""
    tags = stand_ins.tags
    return [
        tags.of_word.item(word) if word >= 0 else tags.of_new(look(key))
        for key, word in zip(keys, words, strict=True)
    ]


def cells_of(
    stand_ins: StandIns, words: list[int], tags: list[int], wanted: Iterable[tuple[int, int]]
) -> list[tuple[int, int, int]]:
    """Return the first word, end and label of each cell.

    They are the words, the sentence, the `wanted` spans and those likeliest to be translated as a
    unit, with whatever it takes for each to be two others joined.
    """
    length, scores = len(words), pair_scores(stand_ins.phrases, words, tags)
    odds = {
        (first, end): scores[first * PAIR_REACH + end - first - 2]
        for first in range(length)
        for end in range(first + 2, min(length, first + _WIDEST) + 1)
    }
    likeliest = sorted(odds, key=odds.__getitem__, reverse=True)[: int(_PHRASES_PER_WORD * length)]
    cells = {(n, n + 1) for n in range(length)}

    def merit(span: tuple[int, int]) -> float:
        return 5 if span in cells else odds.get(span, 0)

    for span in sorted({*likeliest, *wanted, (0, length)}, key=lambda s: (s[1] - s[0], s)):
        pending = [span]
        while pending:
            if (span := pending.pop()) not in cells:
                cells.add(span)
                first, end = span
                near = range(first + 1, end)
                seams = near if len(near) <= 2 * _WIDEST else (*near[:_WIDEST], near[-1])
                seam = max(seams, key=lambda n: merit((first, n)) + merit((n, end)))
                pending += [(first, seam), (seam, end)]
    return [(a, b, span_label(tags[a], b == a + 1)) for a, b in cells]
