"""The occurrences of one whole treelet (definition 2.3)."""

from __future__ import annotations

from collections import Counter, defaultdict
from functools import cache

import numpy as np

from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.treelets.database import TreeDatabase
from ebmt_tsc.store.treelets.query import Query
from ebmt_tsc.store.treelets.retrieval import Intersection
from ebmt_tsc.store.treelets.seeds import find_nodes

_ALL_PARSES = -1


class Occurrences:
    """Counts matchings without listing them, for repeated siblings can make them very many.

    `count` is their number, and `roots` the database nodes at which there is at least one.
    """

    def __init__(self, database: TreeDatabase, query: Query) -> None:
        self._found = Intersection(database, Query(query.tests, query.arcs))
        self._arcs = query.arcs
        self._arcs_from: dict[int, list[int]] = defaultdict(list)
        for number, arc in enumerate(query.arcs):
            self._arcs_from[arc.parent].append(number)
        self._ways = cache(self._count_ways)
        self._roots = cache(self._find_roots)
        if query.arcs:
            shapes, nodes = np.unique(self._found.projections.shaped(0)[1], return_counts=True)
            pairs = zip(shapes.tolist(), nodes.tolist(), strict=True)
            self.count: int = sum(self._ways(0, shape) * number for shape, number in pairs)
            self.roots = self._roots(0)
        else:
            self.roots = find_nodes(database, query.tests[0])
            self.count = len(self.roots)

    def matching(self, root: int, node: int = 0) -> dict[int, int]:
        """Return one matching at `root`, from query nodes to database nodes."""
        chains: dict[tuple[int, int], tuple[int, ...]] = {(0, _ALL_PARSES): ()}
        for arc in self._arcs_from[node]:
            edges, below = self._found.edges[arc], self._arcs[arc].child
            rows = np.flatnonzero(edges.parent == root)
            if self._arcs_from[below]:
                rows = rows[np.isin(edges.child[rows], self._roots(below))]
            chains = {
                (int(edges.end[row]), parses & int(edges.parses[row])): (
                    *chain,
                    int(edges.child[row]),
                )
                for (end, parses), chain in chains.items()
                for row in rows
                if end <= edges.begin[row] and parses & edges.parses[row]
            }
        matching = {node: root}
        for arc, child in zip(self._arcs_from[node], chains[min(chains)], strict=True):
            matching |= self.matching(child, self._arcs[arc].child)
        return matching

    def _find_roots(self, node: int) -> Ints:
        nodes, shapes = self._found.projections.shaped(2 * node)
        whole = [shape for shape in np.unique(shapes).tolist() if self._ways(node, shape)]
        return nodes[np.isin(shapes, whole)]

    def _count_ways(self, node: int, shape: int) -> int:
        """Place the children from left to right, by where the last one ends and in which parses."""
        entries = self._found.projections.entries_of(shape)
        ways = Counter({(0, _ALL_PARSES): 1})
        for arc in self._arcs_from[node]:
            before, ways = ways, Counter()
            for link, begin, end, parses, below in entries:
                if link == arc and (inner := self._ways(self._arcs[arc].child, below)):
                    for (last_end, shared), count in before.items():
                        if last_end <= begin and shared & parses:
                            ways[end, shared & parses] += count * inner
        return ways.total()
