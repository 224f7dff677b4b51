"""Giving a translation its source's placeholders, each exactly once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import replace

from ebmt_tsc.result import Example, Word
from ebmt_tsc.text.placeholders import (
    CLASSES,
    Placeholder,
    find_placeholders,
    keeps_its_order,
    kind_of,
    split_at_placeholders,
)

_MARKUP_CHARACTERS = frozenset("<{}`")


def with_placeholders(
    words: list[Word], source: Sequence[str], span: range, step: int, terms: Container[int]
) -> list[Word]:
    """Return a sentence's words with each class replaced by the placeholder that it is linked to.

    The examples' own placeholders are dropped, and so are stray characters that could form one. A
    lost one is put after its neighbour's translation. Those known by their place alone are put in
    the source's order. What the steps in `terms` wrote stays as it is, numbers and all.
    """
    unplaced = {position for position in span if kind_of(source[position])}
    unplaced.difference_update(*[word.sources for word in words if word.step in terms])
    texts = {source[position] for position in unplaced}
    hazards = _MARKUP_CHARACTERS | {"%"} if texts else _MARKUP_CHARACTERS
    typed = "".join([source[position] for position in span if position not in unplaced])
    kept = []
    for word in words:
        if word.step in terms:
            kept.append(word)
        elif not (word.text in CLASSES or kind_of(word.text)):
            if word.text not in hazards or word.text in typed:
                kept.append(word)
        elif own := [
            s for s in word.sources if s in unplaced and word.text in (*CLASSES, source[s])
        ]:
            unplaced.remove(own[0])
            kept.append(replace(word, text=source[own[0]], sources=(own[0],)))
        elif kind_of(word.text) == "number" and word.text not in texts:
            kept.append(word)  # the translation of a number in words
    if not texts:
        return kept
    for position in sorted(unplaced):
        lost = Word(source[position], (position,), step, False)
        kept.insert(place_after_neighbour(kept, position), lost)
    places = [n for n, word in enumerate(kept) if keeps_its_order(word.text)]
    for n, word in zip(
        places, sorted((kept[n] for n in places), key=lambda w: w.sources), strict=True
    ):
        kept[n] = word
    if kind_of(source[span[-1]]) == "newline":
        kept.sort(key=lambda word: word.sources == (span[-1],) and word.text == source[span[-1]])
    return kept


def place_after_neighbour(words: Sequence[Word], position: int) -> int:
    """Return the index just after the translation of the last source word before `position`."""
    earlier = [(s, n + 1) for n, word in enumerate(words) for s in word.sources if s < position]
    return max(earlier, default=(0, 0))[1]


def verbatim(example: Example, source: Sequence[str], tags: Sequence[Placeholder]) -> str | None:
    """Return a stored translation as it was written, with the input's placeholders and `tags`.

    Returns None if they cannot be put one for one. A number that the translator wrote out in words
    stays so, as long as it is the input's number too.
    """
    found = find_placeholders(example.source)
    theirs = [p.text for p in found if p.partner is None]
    ours = [word for word in source if kind_of(word)]
    if len(theirs) != len(ours) or [p.text for p in found if p.partner is not None] != [
        t.text for t in tags
    ]:
        return None
    waiting = defaultdict(list)
    for rank, (old, new) in enumerate(zip(theirs, ours, strict=True)):
        waiting[old].append((rank, new))
    pieces, ordered, written_tags = [], [], []
    for text, placeholder in split_at_placeholders(example.target):
        pieces.append(text)
        if placeholder and placeholder.partner is None and waiting[placeholder.text]:
            rank, new = waiting[placeholder.text].pop(0)
            pieces.append(new)
            ordered += [rank] * keeps_its_order(new)
        elif placeholder:
            pieces.append(placeholder.text)
            if kind_of(placeholder.text) != "number":
                written_tags.append(placeholder.text)
    lost = any(
        new != old or kind_of(new) != "number" for old, left in waiting.items() for _, new in left
    )
    if (
        lost
        or ordered != sorted(ordered)
        or sorted(written_tags) != sorted(tag.text for tag in tags)
    ):
        return None
    return "".join(pieces)
