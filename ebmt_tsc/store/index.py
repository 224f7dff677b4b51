"""The treelet index: the examples' trees as the decoders and `search` look things up in them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ebmt_tsc.spool.columns import (
    Array,
    computed,
    concatenated,
    joined,
    list_runs,
    runs,
)
from ebmt_tsc.spool.ragged import label_starts, part_of
from ebmt_tsc.spool.sorting import (
    paired,
    places_in_order,
    tally,
)
from ebmt_tsc.store.alternatives import Alternatives
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.nodes import Nodes
from ebmt_tsc.store.pairs import Side
from ebmt_tsc.store.treelets import scans
from ebmt_tsc.store.treelets.database import Postings, TreeDatabase, indexed


@dataclass(frozen=True)
class TreeletIndex:
    """Two views of the same trees, and their most frequent treelets precomputed."""

    constituents: TreeDatabase
    """Numbered as `Nodes`; nodes that only other parses have follow. A node's tag is its category.
    A leaf's label is twice its word, and any other node's is twice its category plus one."""
    dependencies: TreeDatabase
    """A node for each word, labelled and tagged as its leaf is."""
    dependency_position: Ints
    productions: Postings
    """Each depth-one treelet with all its children, such as `NP (DT) (NN)`, sorted by headword."""

    def find(self, nodes: Nodes, production: int, headword: int | None = None) -> Ints:
        """Return the nodes with `production`, and with `headword` unless that is None."""
        found = self.productions.of(production)
        if headword is None:
            return found
        key = nodes.headword.item
        return found[bisect_left(found, headword, key=key) : bisect_right(found, headword, key=key)]


def make_index(nodes: Nodes, alternatives: Alternatives, source: Side) -> TreeletIndex:
    """Index `nodes` and what other parses add to them."""

    def with_added(own: Array, added: Array) -> Array:
        parts = (array[some] for array in (own, added) for some in runs(len(array)))
        return concatenated(parts) if len(added) else own

    def trees() -> Iterator[slice]:
        return (part_of(nodes.start, some)[1] for some in list_runs(nodes.start))

    def labels(some: slice) -> Ints:
        return np.where(is_leaf[some], 2 * source.spelling[first_word[some]], 2 * tag[some] + 1)

    def dependency_nodes(some: slice) -> tuple[Array, ...]:
        position, ups = scans.lay_out(nodes.dependencies(up, some)[0])
        leaf = np.flatnonzero(is_leaf[some])[position]
        return position + nodes.first_word[some.start], label[some][leaf], tag[some][leaf], ups

    up = concatenated(scans.ups_from_sizes(nodes.size[some]) for some in trees())
    tag = with_added(nodes.category, alternatives.category)
    first_word = with_added(nodes.first_word, alternatives.first_word)
    is_leaf = with_added(computed(lambda s: nodes.size[s] == 1, len(up)), alternatives.is_leaf)
    label = computed(labels, len(tag))
    every_up = with_added(up, np.broadcast_to(np.uint16(0), len(alternatives.category)))
    constituents = replace(
        indexed(label, tag, every_up),
        first_word=first_word,
        end_word=with_added(nodes.end_word, alternatives.end_word),
        forest=alternatives.edges,
    )
    position, *dependencies = joined(map(dependency_nodes, trees()))
    heads = tally([paired(nodes.production[some], nodes.headword[some])] for some in runs(len(up)))
    productions = Postings(label_starts(nodes.production), *places_in_order(heads.numbers))
    return TreeletIndex(constituents, indexed(*dependencies), position, productions)
