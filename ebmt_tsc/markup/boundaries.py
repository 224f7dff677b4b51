"""Where markup needs a space beside it, as emphasis and literals do, and where it takes none."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence

_EDGES = ("*", "_", "`", "|", "~~")
_SPACES = frozenset({"&nbsp;", "&#160;", "&#xA0;", "&thinsp;", "&ensp;", "&emsp;"})
_ENDING = re.compile(r"[a-z]\(e?s\)")


def clinging(words: Sequence[str], source: str) -> Iterator[int]:
    """Yield the places of the words beside `&nbsp;`, and of the `(s)` and `[^1]` on a word."""
    has_ending = "s)" in source and _ENDING.search(source)
    for n in range(1, len(words)) if has_ending or "&" in source or "[^" in source else ():
        inside = re.fullmatch(r"\(\w{1,3}\)", "".join(words[n : n + 3])) if has_ending else None
        is_on_a_word = words[n].startswith("[^") and f" {words[n]}" not in source
        if (
            is_on_a_word
            or _SPACES.intersection(words[n - 1 : n + 1])
            or (inside and inside[0].islower())
        ):
            yield n


def space_before(previous: str, placeholder: str) -> str:
    """Return a space if a slot or an opening mark would not be recognised after `previous`."""
    is_delicate = placeholder.startswith(_EDGES) or placeholder.endswith(("`", "_"))
    return " " * (is_delicate and not _may_touch(previous[-1:], "-:/'\"<([{>*_~", "Ps"))


def space_after(placeholder: str, following: str) -> str:
    """Return a space if a slot or a closing mark would not be recognised before `following`."""
    is_delicate = placeholder.endswith(_EDGES)
    return " " * (is_delicate and not _may_touch(following[:1], "-.,:;!?\\/'\")]}><*_~", "Pe"))


def _may_touch(character: str, of_ascii: str, category: str) -> bool:
    if not character.strip() or character.isascii():
        return character.strip() in of_ascii
    return unicodedata.category(character) in (category, "Pi", "Pf", "Pd", "Po")
