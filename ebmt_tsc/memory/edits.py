"""Changes to a stored translation, and that translation once they are made."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.pairs import AlignedPair


class NewWord(NamedTuple):
    """A word, the input positions that it translates, and the step that wrote it, if any did."""

    text: str
    sources: tuple[int, ...] = ()
    writer: Derivation | None = None


class Edit(NamedTuple):
    """Some target positions are `removed`, and `words` go before the position `at`.

    One that `fits` takes the very place of what it removes, with the same gaps on both sides.
    """

    removed: tuple[int, ...]
    at: int
    words: tuple[NewWord, ...] = ()
    fits: bool = False


def edited(
    pair: AlignedPair,
    edits: Sequence[Edit],
    places: Mapping[int, Sequence[int]],
    root: Derivation,
) -> Rendition:
    """Make edits of which no two remove the same word. `places` has each source word's new ones."""
    removed = {j for edit in edits for j in edit.removed}
    steps, words = [root], list[TargetWord]()
    inserted: dict[int, list[Edit]] = {}
    for edit in edits:
        inserted.setdefault(edit.at, []).append(edit)
    is_unbroken, capital = True, False
    for j in range(len(pair.target) + 1):
        old = pair.target[j] if j < len(pair.target) else None
        begins = bool(old and old.text[0].isupper() and (j == 0 or pair.plain[j][0].islower()))
        capital |= begins and (j in removed or j in inserted)
        for edit in inserted.get(j, ()):
            is_unbroken &= edit.fits
            for n, new in enumerate(edit.words):
                gap = old.gap if old and is_unbroken and not n else None
                text = _capital(new.text) if capital and not edit.fits else new.text
                words.append(TargetWord(text, new.sources, False, _step(steps, new, edit), gap))
                capital &= not text[0].isalnum()
            is_unbroken = edit.fits
        if old and j in removed:
            is_unbroken &= any(edit.fits and j in edit.removed for edit in edits)
        elif old:
            text = (
                _capital(old.text)
                if capital
                else pair.plain[j]
                if begins and j in inserted
                else old.text
            )
            sources = tuple(dict.fromkeys(n for i in old.sources for n in places.get(i, ())))
            words.append(TargetWord(text, sources, False, 0, old.gap if is_unbroken else None))
            is_unbroken, capital = True, capital and not text[0].isalnum()
    return Rendition(0.0, words, steps, [None, *[0] * (len(steps) - 1)])


def _capital(word: str) -> str:
    return word[0].title() + word[1:] if word.islower() and not kind_of(word) else word


def _step(steps: list[Derivation], new: NewWord, edit: Edit) -> int:
    """List a word's writer, as covering just the source words that it translates here."""
    if not (writer := new.writer):
        return 0
    own = [i for word in edit.words if word.writer is writer for i in word.sources]
    own = own or [i for word in edit.words for i in word.sources] or [0]
    step = writer._replace(start=min(own), end=max(own) + 1, parts=(), matched=())
    if steps[-1] != step:
        steps.append(step)
    return len(steps) - 1
