"""The examples' words and links, as flat arrays. Positions run through the whole corpus."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ebmt_tsc.lexicon.dictionary import WordRows
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lexicon.vocabulary import UNKNOWN, Vocabulary
from ebmt_tsc.lexicon.word_table import linked_shards
from ebmt_tsc.spool.columns import (
    Array,
    computed,
    concatenated,
    joined,
    list_runs,
    runs,
)
from ebmt_tsc.spool.ragged import owners, part_of, spooled_starts
from ebmt_tsc.spool.sorting import (
    paired,
    unpaired,
)
from ebmt_tsc.store.arrays import Floats, Ints

MAX_PAIR_WORDS = 250
"""Longer pairs are not taken: they align badly and cost the square of their length."""


@dataclass(frozen=True)
class Side:
    """One language's words; example n has those from `start[n]` up to `start[n + 1]`.

    A word's links are `links[link_start[position]:link_start[position + 1]]`: ascending positions
    on the other side.
    """

    start: Ints
    word: Ints
    link_start: Ints
    links: Ints
    spelling: Ints
    """As `word`, but with each placeholder itself in place of its class."""

    def with_spellings(self, spellings: Packed[str], vocabulary: Vocabulary) -> Side:
        """Return this side with the words as written, in the examples that have `spellings`."""
        numbers = np.array(list(map(vocabulary.add, spellings.items)), np.int32)

        def spelt(some: slice) -> Ints:
            start, words = part_of(self.start, some)
            own, found = spellings.flat.between(some.start, some.stop), self.word[words].copy()
            found[np.repeat(np.diff(own.start) > 0, np.diff(start))] = numbers[own.word]
            return found

        if not spellings.items:
            return self
        return replace(self, spelling=concatenated(map(spelt, list_runs(self.start))))

    def links_of(self, words: slice) -> tuple[Ints, Ints, Ints]:
        """Return how many links some words have; and for each link, which of them, and its end."""
        start, links = part_of(self.link_start, words)
        return np.diff(start), owners(start), self.links[links]

    def vocabulary_size(self) -> int:
        """Return how many different words it has."""
        return 1 + max(int(self.word[some].max()) for some in runs(len(self.word)))

    def linked(self, position: int) -> list[int]:
        """Return the positions on the other side that `position` is linked to."""
        found: list[int] = self.links[
            self.link_start[position] : self.link_start[position + 1]
        ].tolist()
        return found

    def example_at(self, position: int) -> int:
        """Return the number of the example that holds `position`."""
        return int(self.start.searchsorted(np.int32(position), "right")) - 1


def make_sides(
    sources: Packed[str], targets: Packed[str], links: Packed[tuple[int, int]]
) -> tuple[Side, Side]:
    """Return the source side and the target side. Their words keep their numbers."""

    def linked(n: int) -> Iterator[tuple[Array, Ints]]:
        for words, ends in linked_shards(sources, targets, links):
            counts = np.bincount(ends[n], minlength=words[n].stop - words[n].start)
            others = unpaired(np.sort(paired(ends[n], ends[1 - n])))[1] + words[1 - n].start
            yield counts.astype(np.int32), others

    def side(n: int, text: Packed[str]) -> Side:
        counts, others = joined(linked(n))
        link_start = spooled_starts(counts[some] for some in runs(len(counts)))
        return Side(*text.flat, link_start, others, text.flat.word)

    return side(0, sources), side(1, targets)


def link_probabilities(source: Side, target: Side, rows: WordRows) -> Floats:
    """Return p(target word | source word) for each of `source.links`."""
    return rows.probabilities(source.word[owners(source.link_start)], target.word[source.links])


def leaf_log_probabilities(source: Side, target: Side, rows: WordRows) -> Floats:
    """Return ln p(f|e) of equation 4 for each source word of the corpus.

    An unlinked word is translated to null; one with several links takes the mean of theirs.
    """

    def scores(some: slice) -> Floats:
        words, (counts, position, ends) = source.word[some], source.links_of(some)
        each = rows.probabilities(words[position], target.word[ends])
        mean = np.bincount(position, each, len(counts)) / np.maximum(counts, 1)
        mean[counts == 0] = rows.probabilities(words[counts == 0], UNKNOWN)
        return np.log(mean).astype(np.float32)

    return computed(scores, len(source.word))
