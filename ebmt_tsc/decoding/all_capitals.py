"""Input in ALL CAPITALS, which is translated as ordinary words."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.languages.letters import capital, lower
from ebmt_tsc.languages.records import language
from ebmt_tsc.languages.styles import LONGEST_ACRONYM, capitals_in
from ebmt_tsc.markup.placeholders import kind_of, without_placeholders
from ebmt_tsc.store.model import Model


def is_shouted(model: Model, text: str) -> bool:
    """Return whether a text is all in capitals, and is more than an acronym."""
    if text[:2].istitle() and text[1:2].islower():  # most are, and need no search for slots
        return False
    if not without_placeholders(text).replace("ß", "").isupper():
        return False
    words = model.text.source_words(text)
    return capitals_in(words) > LONGEST_ACRONYM or any(_as_ordinary(model, w) for w in words)


def calmed(model: Model, words: Sequence[str]) -> list[str]:
    """Return a shouted sentence in ordinary case. Acronyms and unknown words stay as they are."""
    calm = [_as_ordinary(model, word) or word for word in words]
    calm[0] = calm[0] if calm[0] == words[0] else capital(calm[0], language(model.text.source_lang))
    return calm


def stressed(model: Model, words: Sequence[str]) -> set[int]:
    """Return the positions of ordinary words in capitals, as in `Do NOT unplug it`."""
    return {n for n, w in enumerate(words) if len(w) > 2 and w.isupper() and _as_ordinary(model, w)}


def _as_ordinary(model: Model, word: str) -> str:
    if len(word) < 2 or word in model.habits.capitals.acronyms or kind_of(word):
        return ""
    small = lower(word, language(model.text.source_lang))
    return small if small != word and small in model.store.source_words.ids else ""
