"""The memory of a model of format 1, which kept only its examples' evened-out texts."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.tokenise import literal_key, matching_key, tidy, tokenise


class EvenedTable:
    """Stands in for a `Table`, through the store's index of words."""

    def __init__(self, model: Model) -> None:
        self._store, self._language = model.store, model.text.source_lang
        self.examples = len(model.store.origins.line)
        self.plurals: Sequence[int] = ()

    def stored(self, number: int) -> Stored:
        """Return an example."""
        return Stored(self._store.origins.example(number), first=number, end=number + 1)

    def with_source(self, text: str) -> list[Stored]:
        """Return the pairs of a text, but for its spaces and the shape of its quotes."""
        evened, words = tidy(text, self._language), tokenise(text, self._language)
        return [stored for stored in self.with_gist(words) if stored.example.source == evened]

    def with_gist(self, words: Sequence[str]) -> list[Stored]:
        """Return the pairs that have these words, in any case and with any values."""
        number = self._store.source_words.get
        choices = ({number(literal_key(word)), number(matching_key(word))} for word in words)
        return list(
            map(self.stored, sorted(self._store.words.sentences(self._store.source, choices)))
        )
