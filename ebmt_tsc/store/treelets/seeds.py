"""The occurrences of single nodes and single edges, from which all larger treelets follow.

Edges between two labels come from the path-to-root array, which is the faster. Tags, descendants
and a label's nodes in order come from the inverted index, which is the faster or the only one able.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.treelets import scans
from ebmt_tsc.store.treelets.database import TreeDatabase
from ebmt_tsc.store.treelets.query import Test

_COST_OF_LOOKING_DOWN = 2


class Edges(NamedTuple):
    """Occurrences of an arc, sorted by child.

    One child is left of another if its `end` is at most the other's `begin`.
    """

    parent: Ints
    child: Ints
    begin: Ints
    end: Ints
    parses: Ints


def count_nodes(database: TreeDatabase, test: Test) -> int:
    """Return how many nodes pass `test`."""
    if test.label is not None and test.tag is not None:
        return len(find_nodes(database, test))
    return len(_candidates(database, test))


def find_nodes(database: TreeDatabase, test: Test) -> Ints:
    """Return the nodes that pass `test`, ascending."""
    return np.sort(_passing(database, _candidates(database, test), test))


def find_linear(database: TreeDatabase, labels: Sequence[int]) -> Ints:
    """Return the lowest node of each occurrence of a path of `labels`, given from the bottom up."""
    found = database.paths.of(labels[0])
    for height, label in enumerate(labels[1:], 1):
        found = (
            scans.narrow_paths(found, database.label, database.up, height, label)
            if label >= 0
            else found[:0]
        )
    return found


def find_edges(
    database: TreeDatabase, above: Test, below: Test, *, discontinuous: bool, nested: bool
) -> Edges:
    """Return the occurrences of an arc; with true ends only if siblings may be `nested`."""
    parent, child = (_descendants if discontinuous else _children)(database, above, below)
    parses = np.ones(len(child), np.int32)
    if len(database.forest.child) and not discontinuous:
        parent, child, parses = _with_forest_edges(database, above, below, parent, child)
    if len(database.first_word):
        return Edges(parent, child, database.first_word[child], database.end_word[child], parses)
    return Edges(parent, child, child, child + (database.size[child] if nested else 1), parses)


def _candidates(database: TreeDatabase, test: Test) -> Ints:
    if test.label is not None:
        return (database.inverted if len(database.inverted.nodes) else database.paths).of(
            test.label
        )
    assert test.tag is not None
    return database.by_tag.of(test.tag)


def _passes(database: TreeDatabase, nodes: Ints, test: Test) -> np.typing.NDArray[np.bool_]:
    passes = np.ones(len(nodes), np.bool_)
    for column, wanted in zip((database.label, database.tag), test, strict=True):
        if wanted is not None:
            passes &= column[nodes] == wanted
    return passes


def _passing(database: TreeDatabase, candidates: Ints, test: Test) -> Ints:
    """Candidates are chosen by one label, so only a test of both needs a look."""
    return candidates if None in test else candidates[_passes(database, candidates, test)]


def _children(database: TreeDatabase, above: Test, below: Test) -> tuple[Ints, Ints]:
    def column_and_value(test: Test) -> tuple[Ints, np.typing.NDArray[np.uint16], int]:
        if test.label is not None:
            return database.label, database.up, test.label
        assert test.tag is not None
        return database.tag, database.up, test.tag

    parents, children = _candidates(database, above), _candidates(database, below)
    if not (len(parents) and len(children)):
        return parents[:0], children[:0]
    if above.label is not None and below.label is not None and len(database.paths.nodes):
        found = find_linear(database, [below.label, above.label])
    elif _COST_OF_LOOKING_DOWN * len(parents) < len(children):
        found = scans.children_with(parents, *column_and_value(below))
    else:
        found = scans.with_parent(children, *column_and_value(above))
    child = np.sort(_passing(database, found, below))
    parent = child - database.up[child]
    if None in above:
        return parent, child
    passes = _passes(database, parent, above)
    return parent[passes], child[passes]


def _descendants(database: TreeDatabase, above: Test, below: Test) -> tuple[Ints, Ints]:
    """Section 7.2: a node's descendants are one range of the other's sorted occurrences."""
    ancestors, nodes = find_nodes(database, above), find_nodes(database, below)
    first = nodes.searchsorted(ancestors, "right")
    counts = nodes.searchsorted(ancestors + database.size[ancestors]) - first
    child = nodes[np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)]
    order = np.argsort(child, kind="stable")
    return np.repeat(ancestors, counts)[order], child[order]


def _with_forest_edges(
    database: TreeDatabase, above: Test, below: Test, parent: Ints, child: Ints
) -> tuple[Ints, Ints, Ints]:
    forest = database.forest
    more = _passes(database, forest.parent, above) & _passes(database, forest.child, below)
    keys = np.append(child, forest.child[more]).astype(np.int64) << 32 | np.append(
        parent, forest.parent[more]
    )
    keys, row = np.unique(keys, return_inverse=True)
    parses = np.zeros(len(keys), np.int32)
    np.bitwise_or.at(parses, row, np.append(np.ones(len(child), np.int32), forest.parses[more]))
    return (keys & 0xFFFFFFFF).astype(np.int32), (keys >> 32).astype(np.int32), parses
