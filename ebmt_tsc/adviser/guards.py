"""The faults that rule the model's translation out. The engine's then stands."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.languages.styles import LONGEST_ACRONYM
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.result import Method

_MARKUP_CHARACTERS = frozenset("<>{}[]`%*_&\\$#|~")
_MARKS = ("(", ")", "!?", '"„“”«»')
_FEW = 3


def fault(
    source: Sequence[str], ours: Rendition, advised: Rendition, scripts: set[str]
) -> str | None:
    """Name a translation's fault, beside the engine's best and the memory's `scripts`."""
    texts, known = advised.texts(), (source, ours.texts())
    new = [w.text for w in advised.words if advised.steps[w.step].method is Method.ADVISER]
    new = [word for word in new if word[0].isalpha()]
    if _markup(texts) not in map(_markup, known):
        return "markup"
    if any(_count(marks, texts) not in [_count(marks, k) for k in known] for marks in _MARKS):
        return "marks"
    if _repeats(texts) > max(map(_repeats, known)):
        return "repetition"
    if scripts_of(new) - scripts - scripts_of(source):
        return "another script"
    if len(new) >= _FEW and 2 * sum(word in source for word in new) > len(new):
        return "the source's language"
    if (
        len(new) > _FEW
        and _translated(texts, source) == len(new)
        and _translated(known[1], source) >= _FEW
    ):
        return "another language"  # the examples have words for this, and it uses none of them
    return None


def marks_in(words: Sequence[str]) -> list[str]:
    """Return the slots and marks that must be as many as in the source or the engine's best."""
    found = list(_markup(words).elements())
    plain = "".join(word for word in words if word not in found)
    return found + [marks[0] for marks in _MARKS for c in plain if c in marks]


def names_in(source: Sequence[str], ours: Rendition) -> set[str]:
    """Return the words like `IETF` and `NavMesh` that the engine keeps as they are."""
    mixed = {w for w in source if w.isalnum() and w[1:] != w[1:].lower()} & set(ours.texts())
    return {word for word in mixed if len(word) <= LONGEST_ACRONYM or not word.isupper()}


def _translated(words: Sequence[str], source: Sequence[str]) -> int:
    return sum(word[0].isalpha() and word not in source for word in words)


def _markup(words: Sequence[str]) -> Counter[str]:
    """Count the slots, and the characters that could make or break one."""
    slots = [word for word in words if kind_of(word) not in (None, "number")]
    plain = "".join(word for word in words if word not in slots)
    return Counter([*slots, *(c for c in plain if c in _MARKUP_CHARACTERS)])


def _count(marks: str, words: Sequence[str]) -> int:
    return sum(map("".join(words).count, marks))


def _repeats(words: Sequence[str]) -> int:
    """Count the words, and the runs of up to four, that come twice in a row."""
    lower = [word.lower() for word in words if word[0].isalpha()]
    return sum(
        lower[start : start + n] == lower[start + n : start + 2 * n]
        for n in range(1, 5)
        for start in range(len(lower))
    )


def scripts_of(words: Iterable[str]) -> set[str]:
    """Return names such as `LATIN` and `CJK`."""
    return {unicodedata.name(c, "?").split()[0] for word in words for c in word if c.isalpha()}
