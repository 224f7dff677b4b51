"""The examples' words and links, as flat arrays. Positions run through the whole corpus."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ebmt_tsc.formats.links import Links
from ebmt_tsc.lexicon.dictionary import WordRows
from ebmt_tsc.lexicon.vocabulary import UNKNOWN, Vocabulary
from ebmt_tsc.store.arrays import Floats, Ints, owners, starts_of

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

    def with_spellings(
        self, spellings: Mapping[int, Sequence[str]], vocabulary: Vocabulary
    ) -> Side:
        """Return this side with some examples' words as written."""
        spelling = self.word.copy()
        for example, words in spellings.items():
            spelling[self.start[example] : self.start[example + 1]] = list(
                map(vocabulary.add, words)
            )
        return replace(self, spelling=spelling)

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
    sources: Sequence[Sequence[str]],
    targets: Sequence[Sequence[str]],
    links: Sequence[Links],
    vocabularies: tuple[Vocabulary, Vocabulary],
) -> tuple[Side, Side]:
    """Return the source side and the target side."""
    starts = [starts_of(list(map(len, sentences))) for sentences in (sources, targets)]
    example = owners(starts_of(list(map(len, links))))
    local = np.fromiter(chain.from_iterable(chain.from_iterable(links)), np.int32).reshape(-1, 2)
    ends = [local[:, n] + starts[n][example] for n in (0, 1)]

    def side(n: int, sentences: Sequence[Sequence[str]]) -> Side:
        word = np.fromiter(
            map(vocabularies[n].ids.__getitem__, chain.from_iterable(sentences)), np.int32
        )
        link_start = starts_of(np.bincount(ends[n], minlength=len(word)))
        return Side(
            starts[n], word, link_start, ends[1 - n][np.lexsort((ends[1 - n], ends[n]))], word
        )

    return side(0, sources), side(1, targets)


def link_probabilities(source: Side, target: Side, rows: WordRows) -> Floats:
    """Return p(target word | source word) for each of `source.links`."""
    return rows.probabilities(source.word[owners(source.link_start)], target.word[source.links])


def leaf_log_probabilities(source: Side, target: Side, rows: WordRows) -> Floats:
    """Return ln p(f|e) of equation 4 for each source word of the corpus.

    An unlinked word is translated to null; one with several links takes the mean of theirs.
    """
    counts, position = np.diff(source.link_start), owners(source.link_start)
    each = link_probabilities(source, target, rows)
    mean = np.bincount(position, each, len(counts)) / np.maximum(counts, 1)
    mean[counts == 0] = rows.probabilities(source.word[counts == 0], UNKNOWN)
    return np.log(mean).astype(np.float32)
