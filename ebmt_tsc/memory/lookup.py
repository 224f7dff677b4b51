"""Finding a text in the memory, or else the pair that is nearest to it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache

from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.corrections import Corrections
from ebmt_tsc.memory.difference import similarity
from ebmt_tsc.memory.format_1 import EvenedTable
from ebmt_tsc.memory.loose_keys import gist
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.nearest import NearestSources
from ebmt_tsc.memory.pairs import AlignedPair, keys_in, pair_in
from ebmt_tsc.memory.stored import Stored, best_of
from ebmt_tsc.memory.table import TABLE, Columns, Table
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.tokenise import matching_key, tidy

_CANDIDATES = 4
_REACH = 8
_LEAST_FOR_A_CORRECTION = 0.5
_SAME_GIST = 0.99
_OTHER_FORM, _CORRECTED, _FAVOURED = -0.15, 0.03, 0.02
"""What is added to a candidate's similarity, for its rank alone."""


class Memory:
    """A model's own pairs and its corrections. It may be told to leave out the former."""

    def __init__(self, model: Model, corrections: Corrections, *, uses_corpus: bool = True) -> None:
        self._model, self._corrections, self._uses_corpus = model, corrections, uses_corpus
        self.is_evened = not model.has(TABLE)
        self.table = (
            EvenedTable(model) if self.is_evened else Table(model.part(Columns, TABLE), model.store)
        )
        self._pair = lru_cache(maxsize=1 << 12)(lambda stored: pair_in(model.store, stored))

    def exact(self, segment: Segment) -> Stored | None:
        """Return the best pair whose source is this very text, whatever space is around it."""
        if not (text := segment.text.strip()):
            return None
        found = self._corrections.with_source(text)
        if self._corrections.pairs and (evened := tidy(text, self._model.text.source_lang)) != text:
            found += [s for s in self._corrections.with_source(evened) if s.is_evened]
        found += self.table.with_source(text) if self._uses_corpus else ()
        return best_of(found, segment) if found else None

    def pair(self, stored: Stored) -> AlignedPair | None:
        """Return a pair's words and links, unless it was too long to have any."""
        if stored.is_correction():
            return self._corrections.pairs[stored.example.line]
        return self._pair(stored) if stored.end else None

    def nearest(
        self, words: Sequence[str], segment: Segment, favoured: Sequence[Stored] = ()
    ) -> Match | None:
        """Return the nearest pair to some words, of which `segment` has the text and context.

        The `favoured` are considered too, and win if they are about as near.
        """
        alike = self._corrections.with_gist(words)
        alike += self.table.with_gist(words) if self._uses_corpus else ()
        alike = [s for s in alike if (wanted := gist(words)) and gist(self._keys(s)) == wanted]
        near: dict[Stored, float] = {}
        ranks: dict[Stored, float] = {}

        def consider(stored: Stored, known: float = 0.0) -> None:
            if stored.end or stored.is_correction():
                near[stored] = value = known or similarity(self._keys(stored), words)
                value += (stored in alike) if stored.holds_for(segment) else _OTHER_FORM
                value += _CORRECTED * stored.is_correction()
                ranks[stored] = value + _FAVOURED * (stored in favoured)

        for stored in *alike, *self._corrections.nearest(words, _LEAST_FOR_A_CORRECTION), *favoured:
            consider(stored)
        if self._uses_corpus and not any(stored.holds_for(segment) for stored in alike):
            numbers = list(map(self._model.store.number, map(matching_key, words)))
            has_values = any(map(kind_of, words))  # the index takes any two for the same
            for ties_only in (False,) if has_values else (True, False):
                nearest = self._index.find(numbers, _CANDIDATES, ties_only)
                for most, number in nearest:
                    if not ranks or most >= max(ranks.values()):
                        consider(self.table.stored(number), 0.0 if has_values else most)
                if not nearest or nearest[0][0] <= max(ranks.values(), default=0):
                    break
        if not ranks:
            return None
        highest = max(ranks.values())
        tied = [stored for stored, rank in ranks.items() if rank == highest]
        best = best_of(_most_alike(tied, segment.text or "".join(words)), segment)
        if (
            best not in alike and best not in favoured
        ):  # its source may be stored with a better rank
            again = self.exact(segment._replace(text=best.example.source))
            best = again if again and again.end - again.first == best.end - best.first else best
        value = max(near[tied[0]], _SAME_GIST * (best in alike))
        pair = self.pair(best) or self.pair(tied[0])
        return Match(words, segment.text, pair, value, best in alike) if pair else None

    def paragraph_of(self, stored: Stored) -> list[Stored]:
        """Return the sentences of the stored paragraph that one is a part of."""
        if not stored.is_part or stored.is_correction():
            return []
        around = range(max(0, stored.first - _REACH), min(self.table.examples, stored.end + _REACH))
        place = stored.example.file, stored.example.line
        return [
            s for s in map(self.table.stored, around) if (s.example.file, s.example.line) == place
        ]

    def _keys(self, stored: Stored) -> Sequence[str]:
        if stored.is_correction():
            return self._corrections.pairs[stored.example.line].keys
        return keys_in(self._model.store, stored) if stored.end else ()

    @cached_property
    def _index(self) -> NearestSources:
        return NearestSources(self._model.store, self.table.examples)


def _most_alike(tied: list[Stored], text: str) -> list[Stored]:
    """Of sources that differ only in case, prefer those in the text's own."""
    if len(tied) == 1:
        return tied
    capitals = list(filter(str.isupper, text))
    own = [
        stored
        for stored in tied
        if stored.is_correction() or list(filter(str.isupper, stored.example.source)) == capitals
    ]
    return own or tied
