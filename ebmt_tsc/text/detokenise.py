"""Words to text, where there is no memory to show how."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.languages.habits.spacing import Spacing
from ebmt_tsc.languages.records import language


def detokenise(words: Sequence[str], code: str) -> str:
    """Join `words` by the general rules of spacing."""
    gaps = Spacing().gaps(words, language(code))
    return "".join([gap + word for gap, word in zip(gaps, words, strict=True)])
