"""The treelet index: the examples' trees as the decoders and `search` look things up in them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace

import numpy as np

from ebmt_tsc.store.alternatives import Alternatives
from ebmt_tsc.store.arrays import Ints, starts_of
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
    up = scans.ups_from_sizes(nodes.size)
    tag = np.append(nodes.category, alternatives.category)
    first_word = np.append(nodes.first_word, alternatives.first_word)
    is_leaf = np.append(nodes.size == 1, alternatives.is_leaf)
    label = np.where(is_leaf, 2 * source.spelling[first_word], 2 * tag + 1)
    constituents = replace(
        indexed(label, tag, np.append(up, np.zeros(len(alternatives.category), np.uint16))),
        first_word=first_word,
        end_word=np.append(nodes.end_word, alternatives.end_word),
        forest=alternatives.edges,
    )
    position, dependency_up = scans.lay_out(nodes.dependencies(up)[0])
    leaf = np.flatnonzero(nodes.size == 1)[position]
    by_production = np.lexsort((nodes.headword, nodes.production)).astype(np.int32)
    return TreeletIndex(
        constituents,
        indexed(label[leaf], tag[leaf], dependency_up),
        position,
        Postings(starts_of(np.bincount(nodes.production)), by_production),
    )
