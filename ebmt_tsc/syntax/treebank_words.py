"""Words as a parser that was trained on a treebank expects them."""

from __future__ import annotations

from ebmt_tsc.markup.placeholders import STAND_INS, class_of, kind_of
from ebmt_tsc.text.tokenise import word_key

_LONGEST_WORD = 40


def as_in_treebanks(word: str) -> str:
    """Put a word for a placeholder, straighten quotes, and bound the work for one word."""
    if (name := class_of(word)) and kind_of(word) != "number":
        return STAND_INS[name]
    return word_key(word) if word[0] in "‘’“”`" else word[:_LONGEST_WORD]
