"""Putting paired tags back around the translation of the words that they enclosed."""

from __future__ import annotations

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from ebmt_tsc.markup.boundaries import space_after, space_before
from ebmt_tsc.markup.linked import Linked
from ebmt_tsc.markup.placeholders import Placeholder, kind_of


@dataclass
class _Pair:
    opening: str
    first: int
    closing: str = ""
    end: int = 0
    inner: list[_Pair] = field(default_factory=list)


def with_tags(
    words: Sequence[Linked],
    gaps: Sequence[str],
    tags: Sequence[Placeholder],
    word_starts: Sequence[int],
) -> str:
    """Join the words, each after its gap, with the source's `tags` around their translations.

    `word_starts` are the source words' places in its text.
    """
    placed = _placed(tags, word_starts, words) if tags else {}
    pieces: list[str] = []
    ended = ""
    for n, gap in enumerate([*gaps, ""]):
        own: list[tuple[str, bool | None]] = list(placed.get(n, ()))
        if n < len(words):
            own.append((words[n].text, None))
        for text, opens in own:
            if opens is False:
                pieces.append(text)
                ended = text
                continue
            is_slot = opens is None and kind_of(text) in ("code", "emphasis")
            if pieces and not gap and pieces[-1]:
                gap = space_after(ended, text) or space_before(pieces[-1], text) * bool(
                    opens or is_slot
                )
            pieces += [gap + text, *[""] * bool(opens)]
            gap, ended = "", text * is_slot
    return "".join(pieces)


def _placed(
    tags: Sequence[Placeholder], word_starts: Sequence[int], words: Sequence[Linked]
) -> dict[int, list[tuple[str, bool]]]:
    """Return the tags that go before each target word, or after the last, as (tag, opens).

    Every tag is placed once, and pairs nest just as they did. None takes in a slot or a bracket
    that stood outside it.
    """
    sources = [word.sources for word in words]
    firm = {
        t: word.sources[0]
        for t, word in enumerate(words)
        if word.sources and (word.text in "()[]（）" or kind_of(word.text) not in (None, "number"))
    }
    stack = [_Pair("", 0, end=len(word_starts))]
    for tag in tags:
        position = bisect_left(word_starts, tag.start)
        if tag.opens():
            stack[-1].inner.append(_Pair(tag.text, position))
            stack.append(stack[-1].inner[-1])
        else:
            stack[-1].closing, stack[-1].end = tag.text, position
            stack.pop()
    targets = defaultdict(list)
    for position, linked in enumerate(sources):
        for source in linked:
            targets[source].append(position)
    placed: dict[int, list[tuple[str, bool]]] = defaultdict(list)

    def place(outer: _Pair, low: int, high: int) -> None:
        ranges: list[tuple[int, int, int]] = []
        owner: dict[int, int] = {}
        for n, pair in enumerate(outer.inner):
            own = sorted(
                {t for s in range(pair.first, pair.end) for t in targets[s] if low <= t < high}
            )
            if pair.first < pair.end and (pair.first, pair.end) == (outer.first, outer.end):
                own = list(range(low, high))
            strangers = {t for t, s in firm.items() if not pair.first <= s < pair.end}
            first, end = _longest_free(own, owner.keys() | strangers)
            owner.update(dict.fromkeys(range(first, end), n))
            ranges.append((first, end, n))
        for first, end, n in ranges:
            if first == end:  # no words of its own: it follows the source word before it
                before = outer.inner[n].first - 1
                after = [t + 1 for t in targets[before] if low <= t < high]
                point = low if before < outer.first else max(after, default=high)
                point = ranges[owner[point - 1]][1] if point - 1 in owner else point
                ranges[n] = (point, point, n)
        for first, end, n in sorted(ranges):
            placed[first].append((outer.inner[n].opening, True))
            place(outer.inner[n], first, end)
            placed[end].append((outer.inner[n].closing, False))

    place(stack[0], 0, len(sources))
    return placed


def _longest_free(positions: Sequence[int], taken: Container[int]) -> tuple[int, int]:
    """Return the range that holds the most of `positions` and nothing that is `taken`."""
    runs: list[list[int]] = [[]]
    for position in (p for p in positions if p not in taken):
        if runs[-1] and any(between in taken for between in range(runs[-1][-1], position)):
            runs.append([])
        runs[-1].append(position)
    best = max(runs, key=len)
    return (best[0], best[-1] + 1) if best else (0, 0)
