"""Treelet retrieval for a decoder, at a bounded cost.

Most of an exact search goes into arcs that nearly every tree has, such as a verb and its full stop.
So each of the query's links names some trees that hold it, all of them if it is rare, and the
search is exact within the trees that any link has named.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import islice

import numpy as np

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.treelets.database import TreeDatabase
from ebmt_tsc.store.treelets.query import Query, Test, Treelet
from ebmt_tsc.store.treelets.retrieval import Intersection
from ebmt_tsc.store.treelets.seeds import Edges, find_edges

_TREES_BY_WORDS, _TREES_BY_TAG = 300, 50
"""How many trees a link names: between two words, and between a word and a tag."""
_MOST_ROOTS = 25
_MOST_BY_TAG = 1
"""The paper allows two, which is slower."""
_SIBLINGS, _WORK_A_NODE, _TREELETS_A_NODE = 6, 100_000, 60
"""A long list has exponentially many treelets, so these bound the search."""


class TreeletSampler:
    """Searches a database of trees, which must not be packed forests."""

    def __init__(self, database: TreeDatabase) -> None:
        self._database = database
        self._tree = np.cumsum(database.up == 0, dtype=np.int32) - 1
        self._edges = lru_cache(maxsize=1 << 11)(self._find_edges)

    def treelets(self, query: Query) -> list[Treelet]:
        """Return each single arc that occurs, then the maximal treelets, with their roots."""
        found = Intersection(self._database, query.narrowed(_SIBLINGS), self._seeds)
        treelets = [
            Treelet(
                link.parent // 2,
                (link.arc,),
                tuple([item // 2 for item in (link.parent, link.child) if item % 2]),
                len(edges.parent),
                tuple(_thinned(edges.parent, _MOST_ROOTS).tolist()),
            )
            for link, edges in zip(found.links, found.edges, strict=True)
            if len(edges.parent)
        ]
        size = len(query.tests)
        maximal = found.treelets(
            maximal=True,
            most_by_tag=_MOST_BY_TAG,
            most_roots=_MOST_ROOTS,
            most_work=_WORK_A_NODE * size,
        )
        with suppress(EbmtError):  # those found before the work ran out are kept
            treelets.extend(islice((t for t in maximal if t.arcs[1:]), _TREELETS_A_NODE * size))
        return treelets

    def _find_edges(self, above: Test, below: Test) -> tuple[Edges, Ints]:
        edges = find_edges(self._database, above, below, discontinuous=False, nested=False)
        return edges, self._tree[edges.child]

    def _seeds(self, links: Sequence[tuple[Test, Test]]) -> list[Edges]:
        is_named = np.zeros(self._tree[-1] + 1, np.bool_)
        lists = {tests: self._edges(*tests) for tests in links}
        long = []
        for tests, (_, trees) in lists.items():
            most = _TREES_BY_TAG if None in (tests[0].label, tests[1].label) else _TREES_BY_WORDS
            is_named[_thinned(trees, most)] = True
            long += [tests] * (len(trees) > most)
        for tests in long:
            edges, trees = lists[tests]
            kept = is_named.take(trees).nonzero()[0]
            lists[tests] = Edges(*[column.take(kept) for column in edges]), trees
        return [lists[tests][0] for tests in links]


def _thinned(values: Ints, most: int) -> Ints:
    return values[:: 1 + max(len(values) - 1, 0) // most]
