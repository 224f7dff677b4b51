"""A passage as the model sees it: `X1`, `X2` and so on for what it could not be trusted to copy."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise

from ebmt_tsc.decoding.assemble import write
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.markup.placeholders import kind_of, without_placeholders
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.token_spans import locate


class StandIns:
    """They take the place of slots, of numbers that are not plain, and of unknown characters.

    `text` is the source with its stand-ins and without its paired tags.
    """

    def __init__(
        self, model: Model, words: Sequence[str], text: str, can_spell: Callable[[str], bool]
    ) -> None:
        self._model = model
        hidden = [w for w in words if (kind_of(w) and not w.isdigit()) or not can_spell(w)]
        letter = "X"
        while any(re.search(rf"{letter}\d", word) for word in words if word not in hidden):
            letter += "X"
        self._names = {word: f"{letter}{n}" for n, word in enumerate(dict.fromkeys(hidden), 1)}
        self._hidden = {name: word for word, name in self._names.items()}
        self._name = re.compile(rf"({letter}\d+)")
        self.words = [self._names.get(word, word) for word in words]
        gaps = ["", *[" "] * (len(words) - 1)]
        bare = without_placeholders(text)
        for n, (before, own) in enumerate(pairwise(locate(text, words) if text else ()), 1):
            gaps[n] = " " * any(map(str.isspace, bare[before[1] : own[0]]))
        self._gaps = gaps
        self.text = self.joined(self.words)
        self._of_a_chunk = cache(self._words_of)
        self._wanted = Counter(self._names[word] for word in hidden)

    def joined(self, words: Sequence[str]) -> str:
        """Join one text for each source word, with the source's spaces."""
        return "".join(map(str.__add__, self._gaps, words))

    def shown(self, word: str) -> str:
        """Return a word, or its stand-in."""
        return self._names.get(word, word)

    def text_of(self, draft: Rendition) -> str:
        """Write a translation with the stand-ins, and without paired tags."""
        words = [
            w._replace(text=self.shown(w.text), gap=None if w.gap and w.gap.strip() else w.gap)
            for w in draft.words
        ]
        bare = draft._replace(words=words, margins=("", ""), has_tags=True)
        return write(self._model, bare, self.words, self.text).text

    def are_all_in(self, text: str) -> bool:
        """Return whether a translation has each stand-in as often as the source does."""
        return Counter(self._name.findall(text)) == self._wanted

    def split(self, text: str) -> list[str]:
        """Return a translation's real words."""
        return [word for word, _, _ in self.words_of(text)]

    def words_of(self, text: str) -> list[tuple[str, int, int]]:
        """Return a translation's real words, each with its range in the text."""
        return [
            (word, chunk.start() + start, chunk.start() + end)
            for chunk in re.finditer(r"[^ ]+", text)
            for word, start, end in self._of_a_chunk(chunk[0])
        ]

    def _words_of(self, chunk: str) -> list[tuple[str, int, int]]:
        found, offset = [], 0
        for part in self._name.split(chunk):
            if part in self._hidden:
                found.append((self._hidden[part], offset, offset + len(part)))
            elif part:
                words = self._model.text.target_words(part)
                places = zip(words, locate(part, words), strict=True)
                found += [(word, offset + start, offset + end) for word, (start, end) in places]
            offset += len(part)
        return found
