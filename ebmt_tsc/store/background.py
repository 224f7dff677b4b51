"""Which of the word table's rows came from a background corpus, each with a pair that shows it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from ebmt_tsc.lexicon.vocabulary import UNKNOWN, Vocabulary
from ebmt_tsc.result import Example
from ebmt_tsc.store.origins import Origins

BACKGROUND = "background"


@dataclass(frozen=True)
class Background:
    """`rows` are a source word, a space and its translation, in the order of their `origins`.

    `ordinary_stems` are of those source words that the background mostly writes in lower case.
    """

    rows: Vocabulary
    origins: Origins
    ordinary_stems: Vocabulary

    def example(self, keys: Iterable[str], target: str) -> Example | None:
        """Return the pair that gave `target` for one of some lower-case source words."""
        numbers = (self.rows.get(row_name(key, target)) for key in keys)
        return next((self.origins.example(n) for n in numbers if n != UNKNOWN), None)


def row_name(key: str, target: str) -> str:
    """Return how a row is listed, whatever case its translation has been given since."""
    return f"{key} {target.casefold()}"
