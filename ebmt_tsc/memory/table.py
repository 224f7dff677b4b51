"""The memory on disk: every pair as it was written, found by a hash of its source."""

from __future__ import annotations

import json
import zlib
from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.memory.loose_keys import gist
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.result import Example
from ebmt_tsc.segment import PluralForm
from ebmt_tsc.spool import lists
from ebmt_tsc.spool.columns import (
    Array,
    computed,
    joined,
)
from ebmt_tsc.spool.lists import SpooledList
from ebmt_tsc.spool.sorting import (
    places_in_order,
)
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.origins import Origins, make_origins
from ebmt_tsc.text.tokenise import as_typed

TABLE = "memory"
_MOST_ALIKE = 200


@dataclass(frozen=True)
class HashIndex:
    """Sorted CRC-32s of some texts, and the number of each text. Callers compare what they find."""

    hashes: NDArray[np.uint32]
    numbers: Ints

    @classmethod
    def of(cls, texts: Iterable[str]) -> HashIndex:
        """Index `texts`."""
        return cls.of_hashes(np.fromiter(map(_hash, texts), np.uint32))

    @classmethod
    def of_hashes(cls, hashes: NDArray[np.uint32]) -> HashIndex:
        """Index the texts that have these."""
        numbers, ascending = places_in_order(
            computed(lambda some: hashes[some].astype(np.int64) - (1 << 31), len(hashes)), hashes
        )
        return cls(ascending, numbers)

    def find(self, text: str) -> list[int]:
        """Return the numbers of the texts that may be `text`."""
        hashes, wanted = self.hashes.data, _hash(text)
        first = bisect_left(hashes, wanted)
        if first == len(hashes) or hashes[first] != wanted:
            return []
        return self.numbers.data[first : bisect_right(hashes, wanted, first)].tolist()


@dataclass(frozen=True)
class Columns:
    """Pair n is example n of the store, for as many as are from the memory's own files.

    `more` come after those: whole paragraphs, and pairs that were too long to be examples. A row
    has the fields of `Stored` from `date` on, and the number of a label or -1. A label is a
    context, a plural form and a singular, as JSON.
    """

    more: Origins
    rows: NDArray[np.int64]
    labels: Origins
    by_source: HashIndex
    by_gist: HashIndex
    plurals: Ints


class Table:
    """The memory's own pairs."""

    def __init__(self, columns: Columns, store: Store) -> None:
        self._columns, self._origins = columns, store.origins
        self.examples = len(columns.rows) - len(columns.more.line)
        self.plurals: Ints = columns.plurals
        self.texts: Sequence[Origins] = store.origins, columns.more

    def stored(self, number: int) -> Stored:
        """Return a pair."""
        date, order, is_local, is_part, first, end, label = self._columns.rows[number].tolist()
        context, form, singular = (
            json.loads(self._columns.labels.string(label)) if label >= 0 else ("", None, "")
        )
        beyond = number - self.examples
        return Stored(
            self._origins.example(number) if beyond < 0 else self._columns.more.example(beyond),
            context,
            form and PluralForm(*form),
            singular,
            date,
            order,
            bool(is_local),
            bool(is_part),
            first,
            end,
        )

    def with_source(self, text: str) -> list[Stored]:
        """Return the pairs of a text, whatever space is around it."""
        found = map(self.stored, self._columns.by_source.find(text))
        return [stored for stored in found if stored.example.source.strip() == text]

    def with_gist(self, words: Sequence[str]) -> list[Stored]:
        """Return the pairs that may differ from some words only in case, marks and values."""
        return list(map(self.stored, self._columns.by_gist.find(gist(words))[-_MOST_ALIKE:]))


def make_columns(pairs: Iterable[Stored], store: Store) -> Columns:
    """Lay out the pairs that are the store's examples, and the others after them."""
    labels, more, plurals = Vocabulary(), SpooledList[Example](), array("i")
    parts = [gist([as_typed(word)]) for word in store.source_words.words]
    words, start = store.source.spelling.data, store.source.start.data

    def columns(batch: list[tuple[int, Stored]]) -> tuple[Array, ...]:
        rows, hashes = [], []
        for number, pair in batch:
            if number >= len(start) - 1:
                more.append(pair.example)
            elif pair.form:
                plurals.append(number)
            label = pair.context, pair.form, pair.singular
            rows.append((*pair[4:10], labels.add(json.dumps(label)) if any(label) else -1))
            loose = "".join([parts[w] for w in words[start[pair.first] : start[pair.end]]])
            hashes.append((_hash(pair.example.source.strip()), _hash(loose)))
        return np.array(rows, np.int64), *np.array(hashes, np.uint32).T

    rows, sources, gists = joined(map(columns, lists.batches(enumerate(pairs), lists.BATCH)))
    return Columns(
        make_origins(more),
        rows,
        Origins.of_strings(labels.words),
        HashIndex.of_hashes(sources),
        HashIndex.of_hashes(gists),
        np.array(plurals, np.int32),
    )


def _hash(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))
