"""Several parses of one sentence as a packed forest."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from ebmt_tsc.syntax.punctuation import raise_punctuation
from ebmt_tsc.syntax.tree import Tree


class PackedNode(NamedTuple):
    """Parses share a node if all this agrees. Sorted, the nodes of each parse are in preorder."""

    first_word: int
    negated_end: int
    negated_chain: int
    """Minus the number of nodes below that cover the same words; it keeps the forest acyclic."""
    category: str
    is_leaf: bool


@dataclass(frozen=True)
class PackedForest:
    """The first parse's nodes in preorder, then the others'; and a bit for each edge's parses."""

    nodes: list[PackedNode]
    edges: dict[tuple[int, int], int]


def pack(tree: Tree) -> PackedForest:
    """Pack a tree and its alternatives, each with its punctuation raised."""
    numbers: dict[PackedNode, int] = {}
    edges: dict[tuple[int, int], int] = defaultdict(int)
    for bit, parse in enumerate(tree.parses()):
        nodes: list[tuple[PackedNode, list[PackedNode]]] = []
        _list_nodes(raise_punctuation(parse), 0, nodes)
        for node in sorted(node for node, _ in nodes):
            numbers.setdefault(node, len(numbers))
        for node, children in nodes:
            for child in children:
                edges[numbers[node], numbers[child]] |= 1 << bit
    return PackedForest(list(numbers), dict(edges))


def _list_nodes(
    tree: Tree, first: int, nodes: list[tuple[PackedNode, list[PackedNode]]]
) -> PackedNode:
    children: list[PackedNode] = []
    for child in tree.children:
        children.append(_list_nodes(child, -children[-1].negated_end if children else first, nodes))
    chain = children[0].negated_chain - 1 if len(children) == 1 else 0
    negated_end = children[-1].negated_end if children else -first - 1
    node = PackedNode(first, negated_end, chain, tree.category, not children)
    nodes.append((node, children))
    return node
