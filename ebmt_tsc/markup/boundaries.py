"""What may stand beside emphasis and literals. Markdown and reStructuredText need a word's edge."""

from __future__ import annotations

import unicodedata

_EDGES = ("*", "_", "`", "|", "~~")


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
