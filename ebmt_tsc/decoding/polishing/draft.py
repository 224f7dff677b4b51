"""A translation while its words are being changed."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.languages.records import language
from ebmt_tsc.result import Example, Method
from ebmt_tsc.store.model import Model

_FROM_THE_MEMORY = Method.MEMORY, Method.NEAR


class Draft:
    """`texts` stays in step with `words`."""

    def __init__(self, model: Model, found: Rendition, source: Sequence[str]) -> None:
        self.habits = model.habits
        self.source_language = language(model.text.source_lang)
        self.language = language(model.text.target_lang)
        self.source = source
        self.words, self.texts = list(found.words), found.texts()
        self._steps = found.steps
        example = found.steps[0].example if found.steps[0].method in _FROM_THE_MEMORY else None
        self.stored_source = example.source if isinstance(example, Example) else ""

    def is_new(self, n: int) -> bool:
        """Return whether a word is ours to spell: no stored one, and no part of a user's term."""
        word = self.words[n]
        is_stored = word.gap is not None and not word.step
        return not is_stored and self._steps[word.step].method is not Method.TERM

    def is_copy(self, n: int) -> bool:
        """Return whether a word is a source word, in any case."""
        lower = self.texts[n].lower()
        return any(self.source[i].lower() == lower for i in self.words[n].sources)

    def respell(self, n: int, text: str) -> None:
        """Give a word another text."""
        if text != self.texts[n]:
            self.words[n], self.texts[n] = self.words[n]._replace(text=text), text

    def insert(self, n: int, word: TargetWord) -> None:
        """Put a word before position `n`, and leave the gaps on both its sides to the habits."""
        self.loosen(n)
        self.words.insert(n, word._replace(gap=None))
        self.texts.insert(n, word.text)

    def remove(self, n: int) -> TargetWord:
        """Take a word out, and return it."""
        self.loosen(n + 1)
        del self.texts[n]
        return self.words.pop(n)

    def loosen(self, n: int) -> None:
        """Leave the gap before a word to the habits."""
        if n < len(self.words) and not (self.words[n].gap or "").strip():  # it may hold a tag
            self.words[n] = self.words[n]._replace(gap=None)
