"""The example store seen as dependency structures on both sides."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.markup.placeholders import CLASSES
from ebmt_tsc.spool.ragged import owners
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.pairs import link_probabilities
from ebmt_tsc.syntax.punctuation import PUNCTUATION_TAGS
from ebmt_tsc.transfer.graphs import NONE, Node
from ebmt_tsc.transfer.mappings import structural_mappings
from ebmt_tsc.transfer.projection import project, projected_pair
from ebmt_tsc.transfer.rules import Rule

_LIGHT_WORDS = 40
"""Unlinked target words are kept if they are among the commonest so many; the rest are noise."""


class DependencyCorpus:
    """The examples' dependency trees and alignments, as arrays indexed by source position.

    An arc is stored at its dependent. `label` is twice the arc's category, plus one if the
    dependent is left of its head.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        source, target, nodes = store.source, store.target, store.nodes
        self.word, self.tag = source.word, store.spans.tag
        self.governor, arc = nodes.dependencies(store.index.constituents.up)
        self.label = np.maximum(2 * arc + (np.arange(len(arc)) < self.governor), NONE).astype(
            np.int32
        )

        marks = np.array([name in PUNCTUATION_TAGS for name in store.categories.words])
        links = owners(source.link_start), source.links
        self.projection = found = project(
            self.governor,
            marks[self.tag],
            (source.start, target.start),
            links,
            link_probabilities(source, target, store.word_rows),
        )
        unlinked = np.bincount(target.word[~found.is_linked], minlength=len(store.target_words))
        light = [n for n in np.argsort(-unlinked, kind="stable")[:_LIGHT_WORDS] if unlinked[n]]
        self.light_words = {store.target_words.words[n] for n in light}.difference(CLASSES)
        self._is_light = np.isin(target.word, light)
        self.pair = lru_cache(maxsize=1 << 13)(self._pair)

    def word_records(self) -> Ints:
        """Return a `Word` of `voting.pyx` for each node of the store's dependency index."""
        store, found = self.store, self.projection
        linking, owner = owners(store.source.link_start), found.owner[store.source.links]
        partner, shared = np.full(len(self.word), NONE, np.int32), owner != linking
        partner[linking[shared]], partner[owner[shared]] = owner[shared], linking[shared]
        noise = found.owner[~found.is_linked & ~self._is_light & (found.owner != NONE)]
        example, position = store.words.example, store.index.dependency_position
        columns: tuple[NDArray[Any], ...] = (
            np.arange(len(self.word)),
            example,
            self.word,
            self.tag,
            self.label,
            partner,
            self._hashes(found.is_linked) * (found.image != NONE),
            self._hashes(~found.is_linked & self._is_light),
            np.bincount(noise, minlength=len(self.word)),
            (found.place - store.target.start[example]).astype(np.float32).view(np.int32),
            store.leaf_log_probability.view(np.int32),
        )
        records = np.empty((len(position), 1 + len(columns)), np.int32)
        records[:, 0] = store.index.dependencies.size
        for n, column in enumerate(columns, 1):
            records[:, n] = column[position]
        return records

    def usually_moves(self, tag: str, label: int) -> bool:
        """Return whether such dependents of a head tagged `tag` mostly change sides."""
        return (self.store.categories.get(tag), label) in self._moving

    @cached_property
    def _moving(self) -> set[tuple[int, int]]:
        image, labels = self.projection.image, 2 * len(self.store.categories)
        arcs = np.flatnonzero(
            (self.label != NONE) & (image != NONE) & (image[self.governor] != NONE)
        )
        heads, label = self.governor[arcs], self.label[arcs]
        moved = (image[arcs] < image[heads]) != label % 2
        lead = np.bincount(self.tag[heads] * labels + label, 2 * moved - 1)
        return {divmod(kind, labels) for kind in np.flatnonzero(lead > 2).tolist()}

    def translation(self, position: int) -> tuple[str, ...]:
        """Return the target word aligned to a source word, with its neighbours that link to it."""
        found, target = self.projection, self.store.target.word
        if (first := found.image.item(position)) == NONE:
            return ()

        def is_own(j: int) -> bool:
            return 0 <= j < len(target) and found.owner.item(j) == position and found.is_linked[j]

        names, end = self.store.target_words.words, first + 1
        if names[target.item(first)] not in CLASSES:
            while is_own(first - 1):
                first -= 1
            while is_own(end):
                end += 1
        return tuple([names[word] for word in target[first:end].tolist()])

    def unlinked_word(self, position: int) -> tuple[str, ...]:
        """Return the frequent unaligned word attached to a source word, such as a measure word."""
        found, target = self.projection, self.store.target
        example = self.store.words.example.item(position)
        own = [
            j
            for j in range(target.start.item(example), target.start.item(example + 1))
            if found.owner.item(j) == position and self._is_light[j] and not found.is_linked[j]
        ]
        return (self.store.target_words.words[target.word.item(own[0])],) if len(own) == 1 else ()

    def _hashes(self, chosen: NDArray[np.bool_]) -> NDArray[np.int64]:
        """Return for each source word a hash of the `chosen` words that it owns; 0 for none."""
        chosen = chosen & (self.projection.owner != NONE)
        words = self.store.target.word[chosen].astype(np.int64) + 1
        sums = np.zeros(len(self.word), np.int64)
        np.add.at(sums, self.projection.owner[chosen], words * words * 2654435761 % (1 << 31))
        return np.where(sums > 0, 1 + sums % (2**31 - 1), 0)

    def _pair(self, example: int) -> Rule:
        """Return a whole example as a rule. Its matching nodes are its source words in order."""
        store = self.store
        ours, theirs = (
            slice(*s.start[example : example + 2].tolist()) for s in (store.source, store.target)
        )
        names, first = store.categories.words, ours.start
        columns = (
            array[ours].tolist() for array in (self.word, self.tag, self.governor, self.label)
        )
        source = [
            Node(
                store.source_words.words[word],
                names[tag],
                max(head - first, NONE),
                names[label // 2],
                n,
            )
            for n, (word, tag, head, label) in enumerate(zip(*columns, strict=True))
        ]
        words = [store.target_words.words[word] for word in store.target.word[theirs].tolist()]
        projection, trees = self.projection.part(ours, theirs), store.target_trees
        if not len(trees.governor):
            return projected_pair(source, words, projection, self.light_words)
        heads, arcs = trees.governor[theirs].tolist(), trees.relation[theirs].tolist()
        noise = set(range(len(words))).difference(heads, projection.image.tolist())
        target = [
            Node(
                "" if j in noise and word not in self.light_words else word,
                "",
                head,
                trees.relations.words[arc],
                j,
            )
            for j, (word, head, arc) in enumerate(zip(words, heads, arcs, strict=True))
        ]
        return structural_mappings(source, target, projection.image.tolist())
