"""Giving a translation its source's placeholders, each exactly once."""

from __future__ import annotations

from collections.abc import Container, Sequence

from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.text.placeholders import CLASSES, keeps_its_order, kind_of

_MARKUP_CHARACTERS = frozenset("<{}`")


def with_placeholders(
    words: Sequence[TargetWord], source: Sequence[str], terms: Container[int]
) -> list[TargetWord]:
    """Return a sentence's words with each class replaced by the placeholder that it is linked to.

    The examples' own placeholders are dropped, and so are stray characters that could form one. A
    lost one is put after its neighbour's translation. Those known by their place alone are put in
    the source's order. What the steps in `terms` wrote stays as it is, numbers and all.
    """
    span = range(len(source))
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
            kept.append(word._replace(text=source[own[0]], sources=(own[0],)))
        elif kind_of(word.text) == "number" and word.text not in texts:
            kept.append(word)  # the translation of a number in words
    if not texts:
        return kept
    for position in sorted(unplaced):
        lost = TargetWord(source[position], (position,), step=0)
        kept.insert(place_after_neighbour(kept, position), lost)
    places = [n for n, word in enumerate(kept) if keeps_its_order(word.text)]
    for n, word in zip(
        places, sorted((kept[n] for n in places), key=lambda w: w.sources), strict=True
    ):
        kept[n] = word
    return kept


def place_after_neighbour(words: Sequence[TargetWord], position: int) -> int:
    """Return the index just after the translation of the last source word before `position`."""
    earlier = [(s, n + 1) for n, word in enumerate(words) for s in word.sources if s < position]
    return max(earlier, default=(0, 0))[1]
