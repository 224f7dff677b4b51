"""Computing a query: all of its non-empty treelets, or just the maximal ones."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from typing import NamedTuple

from ebmt_tsc.store.treelets.database import TreeDatabase
from ebmt_tsc.store.treelets.projections import Projections
from ebmt_tsc.store.treelets.query import Query, Test, Treelet
from ebmt_tsc.store.treelets.seeds import Edges, count_nodes, find_edges
from ebmt_tsc.store.treelets.traversal import Traversal

MOST_BY_TAG = 2
"""Section 6.3: a node matched by its tag costs -1, and the search stops below -2."""


class Link(NamedTuple):
    """An arc between two items. Item 2n is node n by its own test, and 2n + 1 by its tag."""

    arc: int
    parent: int
    child: int
    parses: int


class Intersection:
    """The occurrence lists of a query's links, merged in postorder (section 4.1).

    `seeds`, if given, finds those lists in the database's place, from each link's two tests.
    """

    def __init__(
        self,
        database: TreeDatabase,
        query: Query,
        seeds: Callable[[Sequence[tuple[Test, Test]]], list[Edges]] | None = None,
    ) -> None:
        self._database = database
        self.tests = {2 * n: test for n, test in enumerate(query.tests)}
        self.tests |= {2 * n + 1: test for n, test in enumerate(query.flexible) if test}
        self.links = [
            Link(number, 2 * arc.parent + above, 2 * arc.child + below, arc.parses)
            for number, arc in enumerate(query.arcs)
            for above, below in ((0, 0), (0, 1), (1, 0))  # nodes matched by tag may not be adjacent
            if 2 * arc.parent + above in self.tests and 2 * arc.child + below in self.tests
        ]
        find = cache(partial(find_edges, database, nested=any(a.discontinuous for a in query.arcs)))
        ends = [(self.tests[link.parent], self.tests[link.child]) for link in self.links]
        self.edges: list[Edges] = (
            seeds(ends)
            if seeds
            else [
                find(*tests, discontinuous=query.arcs[link.arc].discontinuous)
                for link, tests in zip(self.links, ends, strict=True)
            ]
        )
        self.projections = Projections(2 * len(query.tests))
        below = defaultdict(list)
        for number, link in enumerate(self.links):
            below[link.parent].append((number, link.child, self.edges[number]))
        for item in sorted(below, reverse=True):
            self.projections.join(item, below[item])

    def treelets(
        self,
        *,
        maximal: bool,
        most_roots: int = 0,
        most_work: int = 0,
        most_by_tag: int = MOST_BY_TAG,
    ) -> Iterator[Treelet]:
        """Yield the treelets by rising penalty. This can be done once."""
        above = defaultdict(list)
        for link, edges in zip(self.links, self.edges, strict=True):
            if link.parent % 2 == 0:
                above[link.child].append(edges.child)
        for item, test in self.tests.items():
            self.projections.group(item, count_nodes(self._database, test), above[item])
        traversal = Traversal(self.projections, self.links, maximal, most_roots, most_work)
        penalties = range(1 + most_by_tag * any(item % 2 for item in self.tests))
        for penalty, item in product(penalties, sorted(self.tests, reverse=True)):
            yield from traversal.treelets(item, penalty)


def find_treelets(
    database: TreeDatabase, query: Query, *, maximal: bool = True
) -> Iterator[Treelet]:
    """Yield the non-empty treelets of `query` with their exact numbers of occurrences.

    They come best first: those matched by words, then those with one node matched by its tag, then
    two (section 6.2). A treelet is `maximal` if no one more word fits all its occurrences
    (definition 4.2).
    """
    return Intersection(database, query).treelets(maximal=maximal)
