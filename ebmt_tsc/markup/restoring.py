"""Giving a translation its source's slots and brackets, each exactly once."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from functools import lru_cache

from ebmt_tsc.markup.brackets import BRACKETS, with_brackets
from ebmt_tsc.markup.linked import Linked, place_after_neighbour
from ebmt_tsc.markup.placeholders import CLASSES, keeps_its_order, kind_of

_MARKUP_CHARACTERS = frozenset({"<", "{", "}", "`", "``", "*", "_"})


def needs_restoring(words: Iterable[str]) -> bool:
    """Return whether `restored` could change anything, given the words of both sides."""
    return any(map(_is_markup, words))


def restored(words: Sequence[Linked], source: Sequence[str], fixed: Container[int]) -> list[Linked]:
    """Return a sentence's words with each class replaced by the slot that it is linked to.

    The examples' own slots are dropped, and so are stray characters that could form one. A lost
    one is put after its neighbour's translation. Those known by their place alone are put in the
    source's order. The words at the places in `fixed` stay as they are, numbers and all.
    """
    slots = {position for position, word in enumerate(source) if kind_of(word)}
    unplaced = slots.difference(*[word.sources for n, word in enumerate(words) if n in fixed])
    texts = {source[position] for position in unplaced}
    hazards = _MARKUP_CHARACTERS | {"%"} if texts else _MARKUP_CHARACTERS
    typed = "".join([word for position, word in enumerate(source) if position not in unplaced])
    kept, has_its_own_brackets = [], False
    for n, word in enumerate(words):
        if n in fixed:
            kept.append(word)
            has_its_own_brackets |= word.text in "()[]（）"
        elif not (word.text in CLASSES or (kind := kind_of(word.text))):
            if word.text not in hazards or word.text in typed:
                kept.append(word)
        elif own := [
            s for s in word.sources if s in unplaced and word.text in (*CLASSES, source[s])
        ]:
            unplaced.remove(own[0])
            kept.append(word._replace(text=source[own[0]], sources=(own[0],)))
        elif word.text in (*CLASSES, *texts):
            continue
        elif kind == "number" or (kind == "emphasis" and slots.isdisjoint(word.sources)):
            kept.append(word)  # for a number in words; a foreign word that the memory italicises
    for position in sorted(unplaced):
        place = place_after_neighbour([word.sources for word in kept], position)
        kept.insert(place, Linked(source[position], (position,)))
    if any(text[0] == "-" for text in texts):
        kept = [
            w for n, w in enumerate(kept) if not (n and _extends_an_option(kept[n - 1], w, source))
        ]
    if not has_its_own_brackets:
        kept = list(with_brackets(kept, source))
    places = [n for n, word in enumerate(kept if texts else ()) if keeps_its_order(word.text)]
    for n, word in zip(
        places, sorted((kept[n] for n in places), key=lambda w: w.sources), strict=True
    ):
        kept[n] = word
    return kept


@lru_cache(maxsize=1 << 16)
def _is_markup(word: str) -> bool:
    return word in _MARKUP_CHARACTERS or word in CLASSES or word in BRACKETS or bool(kind_of(word))


def _extends_an_option(before: Linked, word: Linked, source: Sequence[str]) -> bool:
    """A shell would take a comma or hyphen that the source lacks as a part of the option."""
    is_option = before.text[0] == "-" and kind_of(before.text) == "code" and before.sources
    if word.text not in (",", "-") or not is_option:
        return False
    return word.text not in source[before.sources[0] + 1 : before.sources[0] + 2]
