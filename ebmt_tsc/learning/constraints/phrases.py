"""Finding listed phrases in a sentence."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Generic, TypeVar

from ebmt_tsc.text.scripts import IN_PHRASES, UNSPACED

_ALONE = f"-'{UNSPACED}{IN_PHRASES}"
_pieces = re.compile(f"[{_ALONE}]|[^{_ALONE}]+").findall
_T = TypeVar("_T")


class PhraseIndex(Generic[_T]):
    """A trie of phrases, keyed by pieces smaller than any tokeniser's words.

    So a phrase is found however it was tokenised, if it begins and ends at word boundaries.
    """

    def __init__(self) -> None:
        self._next: dict[str, PhraseIndex[_T]] = {}
        self._entries: list[_T] = []

    def entries(self, words: Sequence[str]) -> list[_T]:
        """Return the list of a phrase's entries, to add to or to remove from."""
        node = self
        for unit in (unit for word in words for unit in _pieces(word)):
            node = node._next.setdefault(unit, PhraseIndex())
        return node._entries

    def find(self, forms: Sequence[Sequence[str]]) -> Iterator[tuple[int, int, list[_T]]]:
        """Yield each span's entries, where a word may stand as any of its `forms`."""
        live: list[tuple[int, PhraseIndex[_T]]] = []
        for position, choices in enumerate(forms):
            reached, live = [*live, (position, self)], []
            for form in choices:
                cut = (form,) if form.isascii() and form.isalnum() else _pieces(form)
                for start, node in reached:
                    for unit in cut:
                        if unit not in node._next:
                            break
                        node = node._next[unit]
                    else:
                        live.append((start, node))
                        if node._entries:
                            yield start, position + 1, node._entries
