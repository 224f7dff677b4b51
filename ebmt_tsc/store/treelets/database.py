"""Labelled, ordered trees with their indexes (sections 3.4, 3.5 and 7.1)."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.spool.columns import (
    computed,
)
from ebmt_tsc.spool.ragged import label_starts
from ebmt_tsc.spool.sorting import (
    chain_ranks,
    places_in_order,
)
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.treelets import scans


def _no_ints() -> Ints:
    return np.zeros(0, np.int32)


@dataclass(frozen=True)
class Postings:
    """Nodes grouped by a label: those of label n are `nodes[start[n]:start[n + 1]]`."""

    start: Ints = field(default_factory=_no_ints)
    nodes: Ints = field(default_factory=_no_ints)

    def of(self, label: int) -> Ints:
        """Return the nodes that have `label`."""
        if not 0 <= label < len(self.start) - 1:
            return self.nodes[:0]
        return self.nodes[self.start[label] : self.start[label + 1]]


@dataclass(frozen=True)
class ForestEdges:
    """The edges of all parses but the first, which make the trees packed forests.

    Bit k of `parses` says that the edge is in the k-th parse. The children of a node in a matching
    must share a bit; that is what the paper's virtual positions are for.
    """

    parent: Ints = field(default_factory=_no_ints)
    child: Ints = field(default_factory=_no_ints)
    parses: Ints = field(default_factory=_no_ints)


@dataclass(frozen=True)
class TreeDatabase:
    """Nodes in preorder; a node's parent is `up` nodes back, and a root's `up` is 0.

    Either index of the labels may be empty, and so may all that follows them.
    """

    label: Ints
    up: NDArray[np.uint16]
    inverted: Postings = field(default_factory=Postings)
    """The inverted index: a label's nodes by position."""
    paths: Postings = field(default_factory=Postings)
    """The path-to-root array: a label's nodes by the labels above them."""
    tag: Ints = field(default_factory=_no_ints)
    """A second, more general label."""
    by_tag: Postings = field(default_factory=Postings)
    first_word: Ints = field(default_factory=_no_ints)
    """With `end_word`, orders the siblings of a packed forest, which has no one preorder."""
    end_word: Ints = field(default_factory=_no_ints)
    forest: ForestEdges = field(default_factory=ForestEdges)

    @cached_property
    def size(self) -> Ints:
        """The nodes in each subtree, which give postorder: b follows a in preorder and precedes it
        in postorder, and so is its descendant, just if a < b < a + size[a]."""
        return scans.sizes_from_ups(self.up)


def inverted_index(labels: Ints) -> Postings:
    """Return the inverted index of `labels`."""
    return Postings(label_starts(labels), *places_in_order(labels))


def path_to_root_array(labels: Ints, up: NDArray[np.uint16]) -> Postings:
    """Return the path-to-root array of some trees (definition 3.4)."""
    steps = computed(lambda some: -up[some].astype(np.int32), len(up))
    return Postings(label_starts(labels), *places_in_order(chain_ranks(labels, steps)))


def indexed(label: Ints, tag: Ints, up: NDArray[np.uint16]) -> TreeDatabase:
    """Return a database with every index."""
    return TreeDatabase(
        label, up, inverted_index(label), path_to_root_array(label, up), tag, inverted_index(tag)
    )
