"""What is looked for: a tree or a packed forest of label tests."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from typing import NamedTuple


class Test(NamedTuple):
    """A node must have `label` and `tag`; at most one may be None, which admits any."""

    label: int | None = None
    tag: int | None = None


class Arc(NamedTuple):
    """An edge, in the `parses` of its bits. A `discontinuous` one admits any descendant."""

    parent: int
    child: int
    parses: int = 1
    discontinuous: bool = False


@dataclass(frozen=True)
class Query:
    """Nodes are numbered in preorder; in a forest, so that every parse's nodes are.

    `flexible[n]`, where given, is what node n may match in place of `tests[n]`, at a penalty.
    """

    tests: tuple[Test, ...]
    arcs: tuple[Arc, ...]
    flexible: tuple[Test | None, ...] = ()

    def narrowed(self, width: int) -> Query:
        """Return a tree's query with each node's children in runs of `width` that never combine."""
        seen: Counter[int] = Counter()
        arcs = []
        for arc in self.arcs:
            arcs.append(arc._replace(parses=1 << (seen[arc.parent] // width % 31)))
            seen[arc.parent] += 1
        return replace(self, arcs=tuple(arcs))


class Treelet(NamedTuple):
    """Part of a query: its root, the numbers of its arcs, and the nodes that match by tag alone."""

    root: int
    arcs: tuple[int, ...]
    by_tag: tuple[int, ...]
    occurrences: int
    roots: tuple[int, ...] = ()
    """Some of the database nodes at which it occurs, if they were asked for."""

    def nodes(self, query: Query) -> list[int]:
        """Return the treelet's nodes, ascending."""
        return [self.root, *(query.arcs[n].child for n in self.arcs)]

    def as_query(self, query: Query) -> Query:
        """Return the query for just this treelet."""
        nodes = self.nodes(query)
        return Query(
            tuple((n in self.by_tag and query.flexible[n]) or query.tests[n] for n in nodes),
            tuple(
                Arc(nodes.index(arc.parent), nodes.index(arc.child), 1, arc.discontinuous)
                for arc in (query.arcs[n] for n in self.arcs)
            ),
        )
