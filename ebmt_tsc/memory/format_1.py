"""The memory of a format 1 model, which kept only normalised texts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ebmt_tsc.markup.table import hinted
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.memory.table import HashIndex
from ebmt_tsc.store.model import Model
from ebmt_tsc.store.origins import Origins
from ebmt_tsc.text.tokenise import literal_key, matching_key, tidy


class EvenedTable:
    """Stands in for a `Table`, through the store's index of words."""

    def __init__(self, model: Model) -> None:
        self._store, self._text = model.store, model.text
        self.examples = len(model.store.origins.line)
        self.plurals: Sequence[int] = ()
        self.texts: Sequence[Origins] = (model.store.origins,)

    def stored(self, number: int) -> Stored:
        """Return an example."""
        return Stored(self._store.origins.example(number), first=number, end=number + 1)

    def with_source(self, text: str) -> list[Stored]:
        """Return the pairs of a text, but for its spaces and the shape of its quotes."""
        evened, words = tidy(text, self._text.source_lang), self._text.source_words(text)
        found = [stored for stored in self.with_gist(words) if stored.example.source == evened]
        if not found and hinted(text):  # its markup was then cut into other words
            found = list(map(self.stored, self._by_source.find(evened)))
        return [stored for stored in found if stored.example.source == evened]

    @cached_property
    def _by_source(self) -> HashIndex:
        return HashIndex.of(self._store.origins.string(2 * n) for n in range(self.examples))

    def with_gist(self, words: Sequence[str]) -> list[Stored]:
        """Return the pairs that have these words, in any case and with any values."""
        number = self._store.source_words.get
        choices = ({number(literal_key(word)), number(matching_key(word))} for word in words)
        return list(
            map(self.stored, sorted(self._store.words.sentences(self._store.source, choices)))
        )
