"""A table of embeddings with the strings that name its rows."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ebmt_tsc.syntax.row_cache import Floats

_UNKNOWN_ROW = 1


class Vocabulary:
    """As in Stanza, a string that has no row gets the second."""

    def __init__(self, rows: Mapping[str, int], vectors: Floats) -> None:
        if min(rows.values(), default=0) < 0 or max(_UNKNOWN_ROW, 0, *rows.values()) >= len(
            vectors
        ):
            raise ValueError("a vocabulary does not fit its embeddings")
        self._rows, self.vectors = rows, vectors

    def rows(self, strings: Iterable[str]) -> list[int]:
        """Return each string's row."""
        row_of = self._rows.get
        return [row_of(string, _UNKNOWN_ROW) for string in strings]

    def embed(self, strings: Iterable[str]) -> Floats:
        """Return each string's vector."""
        return self.vectors[self.rows(strings)]
