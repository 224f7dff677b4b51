"""Dependency structures (SimTran, section 2).

The paper allows any rooted acyclic graph. Ours are trees, which is what its cover search needs.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ebmt_tsc.lexicon.inflection import base_forms
from ebmt_tsc.syntax.dependencies import dependents
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.tokenise import matching_key

NONE = -1
"""The parent of a root, and the image of a node that a mapping leaves out."""
LEMMA = "lemma"


class Node(NamedTuple):
    """A node with the arc that leads to it. Nodes are read in the order of their `place`.

    A non-lexical node has no `word`. An empty word is lexical, and is not written; a word with
    spaces is written as several. `category` is the feature that every node of a parse has.
    """

    word: str | None
    category: str
    parent: int
    arc: str
    place: float
    features: tuple[tuple[str, str], ...] = ()


Graph = Sequence[Node]


def graph_of(tree: Tree, lemmatised: str = "") -> list[Node]:
    """Return a parse's dependencies, with lemmas as features if `lemmatised` names its language."""
    nodes = []
    for place, (word, tag, head, relation) in enumerate(dependents(tree)):
        key = matching_key(word)
        lemmas = [(LEMMA, form) for form in base_forms(key, tag, lemmatised)] if lemmatised else ()
        nodes.append(Node(key, tag, head, relation, place, tuple(lemmas)))
    return nodes


def root_of(graph: Graph) -> int:
    """Return the node without a parent."""
    return next(n for n, node in enumerate(graph) if node.parent == NONE)


def children_of(graph: Graph) -> list[list[int]]:
    """Return each node's dependents in their order."""
    children: list[list[int]] = [[] for _ in graph]
    for n in sorted(range(len(graph)), key=lambda n: graph[n].place):
        if graph[n].parent != NONE:
            children[graph[n].parent].append(n)
    return children


def top_down(children: Sequence[Sequence[int]], root: int) -> list[int]:
    """Return the nodes from `root` down, each after its parent."""
    order = [root]
    for node in order:
        order += children[node]
    return order


def ancestors(graph: Graph, node: int) -> Iterator[int]:
    """Yield the nodes above `node`, the nearest first."""
    while (node := graph[node].parent) != NONE:
        yield node


def is_left(graph: Graph, node: int) -> bool:
    """Return whether a dependent comes before its parent."""
    return graph[node].place < graph[graph[node].parent].place


def connected(graph: Graph, nodes: Sequence[int]) -> set[int]:
    """Return the least connected part of `graph` that holds `nodes`."""
    found = set(nodes)
    if sum([graph[node].parent not in found for node in found]) <= 1:
        return found
    paths = [[node, *ancestors(graph, node)] for node in found]
    shared = set(paths[0]).intersection(*paths)
    top = next(node for node in paths[0] if node in shared)
    return {node for path in paths for node in path if node not in shared} | {top}
