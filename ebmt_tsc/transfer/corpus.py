"""The example store seen as dependency structures on both sides."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.markup.placeholders import CLASSES
from ebmt_tsc.store.arrays import owners
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.pairs import link_probabilities
from ebmt_tsc.store.treelets.database import inverted_index
from ebmt_tsc.syntax.punctuation import PUNCTUATION_TAGS
from ebmt_tsc.transfer.graphs import NONE, Node
from ebmt_tsc.transfer.mappings import structural_mappings
from ebmt_tsc.transfer.projection import project, projected_pair
from ebmt_tsc.transfer.rules import Rule

_LIGHT_WORDS = 40
"""Unlinked target words are kept if they are among the commonest so many; the rest are noise."""


class DependencyCorpus:
    """Arrays by source position, each word standing for the arc that leads to it too.

    `label` is twice the arc's category, plus one on the left of its head. `translation` hashes the
    target words that are linked to a word, and `satellites` the unlinked ones that it owns.
    `partner` is another word that is linked to one of the same target words.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        source, target, nodes = store.source, store.target, store.nodes
        self.word, self.tag = source.word, store.spans.tag
        self.governor, arc = nodes.dependencies(store.index.constituents.up)
        self.label = np.maximum(2 * arc + (np.arange(len(arc)) < self.governor), NONE).astype(
            np.int32
        )
        self.by_head = inverted_index(np.where(self.governor < 0, 0, self.word[self.governor] + 1))
        self.by_label = inverted_index(self.label + 1)
        self.by_governor = inverted_index(self.governor + 1)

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
        self.translation = self._hashes(found.is_linked)
        self.satellites = self._hashes(~found.is_linked & np.isin(target.word, light))
        self.partner = np.full(len(self.word), NONE, np.int32)
        shared = found.owner[links[1]] != links[0]
        self.partner[links[0][shared]] = found.owner[links[1][shared]]
        self.partner[found.owner[links[1][shared]]] = links[0][shared]
        self.pair = lru_cache(maxsize=1 << 13)(self._pair)

    def _hashes(self, chosen: NDArray[np.bool_]) -> NDArray[np.int64]:
        chosen = chosen & (self.projection.owner != NONE)
        words = self.store.target.word[chosen].astype(np.int64) + 1
        sums = np.zeros(len(self.word), np.int64)
        np.add.at(sums, self.projection.owner[chosen], words * words * 2654435761 % (1 << 31))
        return sums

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
