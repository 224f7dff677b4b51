"""Changes to a stored translation, and that translation once they are made."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.languages import letters
from ebmt_tsc.languages.records import Language
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.loose_keys import is_mark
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
    language: Language,
) -> Rendition:
    """Make edits of which no two remove the same word. `places` has each source word's new ones."""
    removed = {j for edit in edits for j in edit.removed}
    steps, words = [root], list[TargetWord]()
    inserted: dict[int, list[Edit]] = {}
    for edit in edits:
        inserted.setdefault(edit.at, []).append(edit)
    gaps, capital = _gaps(pair, edits), False
    for j in range(len(pair.target) + 1):
        old = pair.target[j] if j < len(pair.target) else None
        begins = bool(old and old.text[0].isupper() and (j == 0 or pair.plain[j][0].islower()))
        is_displaced = any(w.text[0].isalnum() for edit in inserted.get(j, ()) for w in edit.words)
        capital |= begins and (j in removed or is_displaced)
        for edit in inserted.get(j, ()):
            for n, new in enumerate(edit.words):
                text = _capital(new.text, language) if capital and not edit.fits else new.text
                gap = None if n or not edit.removed else gaps.get(j)
                words.append(TargetWord(text, new.sources, False, _step(steps, new, edit), gap))
                capital &= not text[0].isalnum()
        if old and j not in removed:
            text = pair.plain[j] if begins and is_displaced else old.text
            sources = tuple(dict.fromkeys(n for i in old.sources for n in places.get(i, ())))
            words.append(
                TargetWord(
                    _capital(text, language) if capital else text, sources, False, 0, gaps.get(j)
                )
            )
            capital &= not text[0].isalnum()
    return Rendition(0.0, words, steps, [None, *[0] * (len(steps) - 1)])


def _gaps(pair: AlignedPair, edits: Sequence[Edit]) -> dict[int, str | None]:
    """Return the stored gaps that still hold: all but those beside an edit.

    Where a word takes another's place next to a mark, as inside quotes, the gap holds too.
    """
    gaps, plain = {j: word.gap for j, word in enumerate(pair.target)}, pair.plain
    for removed, at, words, fits in edits:
        broken = {*removed, *(j + 1 for j in removed), *[at] * bool(words)}
        end = next(j for j in count(at) if j not in removed)
        for gap, beside, old, new in (
            ((at, at - 1, at, 0), (end, end, end - 1, -1)) if words and end > at else ()
        ):
            is_alike = not (is_mark(plain[old]) or is_mark(words[new].text))
            if fits or (is_alike and 0 <= beside < len(plain) and is_mark(plain[beside])):
                broken.discard(gap)
        gaps |= dict.fromkeys(broken)
    return gaps


def _capital(word: str, language: Language) -> str:
    return word if kind_of(word) else letters.capital(word, language)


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
