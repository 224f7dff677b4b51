"""The treelet index: the examples' trees as the decoders and `search` look things up in them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.store.alternatives import Alternatives
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.nodes import Nodes
from ebmt_tsc.store.pairs import Side
from ebmt_tsc.store.spool import Spool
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


def make_index(
    nodes: Nodes, alternatives: Alternatives, source: Side, spool: Spool
) -> TreeletIndex:
    """Index `nodes` and what other parses add to them."""

    def with_added(own: NDArray[Any], added: NDArray[Any]) -> NDArray[Any]:
        return spool.keep(np.append(own, added) if len(added) else own)

    up = scans.ups_from_sizes(nodes.size)
    tag = with_added(nodes.category, alternatives.category)
    first_word = with_added(nodes.first_word, alternatives.first_word)
    is_leaf = with_added(nodes.size == 1, alternatives.is_leaf)
    label = spool.keep(np.where(is_leaf, 2 * source.spelling[first_word], 2 * tag + 1))
    every_up = with_added(up, np.zeros(len(alternatives.category), np.uint16))
    constituents = replace(
        spool.keep(indexed(label, tag, every_up)),
        first_word=first_word,
        end_word=with_added(nodes.end_word, alternatives.end_word),
        forest=alternatives.edges,
    )
    position, dependency_up = scans.lay_out(nodes.dependencies(up)[0])
    leaf = np.flatnonzero(nodes.size == 1)[position]
    dependencies = spool.keep(indexed(label[leaf], tag[leaf], dependency_up))
    by_headword = scans.invert(nodes.headword)[1]
    start, order = scans.invert(nodes.production[by_headword])
    return TreeletIndex(constituents, dependencies, position, Postings(start, by_headword[order]))
