"""The inverted treelet index: from a depth-one treelet to the nodes where it occurs."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np

from ebmt_tsc.store.arrays import Ints, starts_of
from ebmt_tsc.store.nodes import Nodes


@dataclass(frozen=True)
class TreeletIndex:
    """Every node, sorted by production, then headword, then position.

    So one list answers for a production alone, such as `NP (DT) (NN)`, and with its headword.
    Larger treelets are found by walking down from these occurrences.
    """

    start: Ints
    occurrences: Ints

    def find(self, nodes: Nodes, production: int, headword: int | None = None) -> Ints:
        """Return the nodes with `production`, and with `headword` unless that is None."""
        if production < 0:
            return self.occurrences[:0]
        found = self.occurrences[self.start[production] : self.start[production + 1]]
        if headword is None:
            return found
        key = nodes.headword.item
        return found[bisect_left(found, headword, key=key) : bisect_right(found, headword, key=key)]


def make_index(nodes: Nodes) -> TreeletIndex:
    """Index `nodes`."""
    order = np.lexsort((nodes.headword, nodes.production)).astype(np.int32)
    return TreeletIndex(starts_of(np.bincount(nodes.production)), order)
