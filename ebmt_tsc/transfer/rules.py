"""Translation rules and their soundness (SimTran, section 2)."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ebmt_tsc.transfer.graphs import NONE, Graph, Node, connected, root_of

PART = "part"
"""The arc to a word that belongs to its parent's translation, though it stands apart from it."""

Pairs = Collection[tuple[int, int]]


class Rule(NamedTuple):
    """r = (G_m, M, G_c). Each mapping gives a matching node's construction node, or `NONE`.

    An example pair is a rule too, and so is a default rule, whose nodes have no words.
    """

    matching: Graph
    construction: Graph
    lexical_mapping: Sequence[int]
    upward_mapping: Sequence[int]
    downward_mapping: Sequence[int]

    def images(self, node: int) -> set[int]:
        """Return the construction nodes of a matching node."""
        found = {self.lexical_mapping[node], self.upward_mapping[node], self.downward_mapping[node]}
        return found - {NONE}

    def split_nodes(self) -> list[int]:
        """Return the matching nodes whose upward and downward mappings go to different nodes."""
        pairs = enumerate(zip(self.upward_mapping, self.downward_mapping, strict=True))
        return [n for n, (up, down) in pairs if up != down and NONE not in (up, down)]


def broken_condition(matching: Graph, construction: Graph, upward: Pairs, downward: Pairs) -> str:
    """Return the first of the three conditions of soundness that is broken; nothing if none is."""
    for name, pairs in (("upward", upward), ("downward", downward)):
        if any(len(set(column)) < len(pairs) for column in zip(*pairs, strict=True)):
            return f"condition 1: the {name} mapping must be an injection"
    both = {*upward, *downward}
    if len({image for _, image in both}) < len(both):
        return "condition 2: two matching nodes may not map to the same construction node"
    if (root_of(matching), root_of(construction)) not in upward:
        return "condition 3: the matching graph's root must map upward to the construction graph's"
    return ""


def rooted(rule: Rule) -> Rule:
    """Relate the two roots, as lines 18 to 23 of the pattern paper's figure 3 do.

    Where the construction's root is another node's image, the figure would break condition 2, so an
    empty node is put above it.
    """
    source, target = root_of(rule.matching), root_of(rule.construction)
    if rule.upward_mapping[source] == target:
        return rule
    construction, upward = list(rule.construction), list(rule.upward_mapping)
    is_taken = any(target in rule.images(n) for n in range(len(upward)) if n != source)
    upward[source] = empty_node_above(construction, target) if is_taken else target
    return rule._replace(construction=construction, upward_mapping=upward)


def empty_node_above(graph: list[Node], node: int) -> int:
    """Insert an empty word between `node` and its parent, and return it."""
    old = graph[node]
    graph.append(Node("", "", old.parent, old.arc, old.place - 0.001))
    graph[node] = old._replace(parent=len(graph) - 1, arc="head")
    return len(graph) - 1


def projected_subgraph(rule: Rule, nodes: Sequence[int]) -> set[int]:
    """Return the minimum projected subgraph of some matching nodes (pattern paper, section 4)."""
    return connected(rule.construction, [image for n in nodes for image in rule.images(n)])


def restricted(rule: Rule, nodes: Sequence[int], built: Collection[int]) -> Rule:
    """Return the sound rule of two connected parts. It has the matching `nodes` in that order."""
    built = sorted(built)
    ours, theirs = ({old: new for new, old in enumerate(kept)} for kept in (nodes, built))

    def part(graph: Graph, numbers: dict[int, int]) -> list[Node]:
        return [
            Node(word, category, numbers.get(parent, NONE), arc, place, features)
            for word, category, parent, arc, place, features in map(graph.__getitem__, numbers)
        ]

    construction = part(rule.construction, theirs) or [Node("", "", NONE, "", 0)]
    lexical, upward, downward = ([theirs.get(old[n], NONE) for n in nodes] for old in rule[2:])
    return rooted(Rule(part(rule.matching, ours), construction, lexical, upward, downward))


def cut(rule: Rule, nodes: Sequence[int]) -> Rule | None:
    """Return the rule for a connected part of an example, whose root is the first of `nodes`.

    An unmapped word goes with the arc into its parent's source word, or if it is a `PART`, with
    that word itself. There is no rule if the projection passes through another word's translation.
    """
    built = projected_subgraph(rule, nodes)
    owned = {image for n in nodes for image in rule.images(n)}
    mapped = {*rule.lexical_mapping, *rule.upward_mapping, *rule.downward_mapping}
    if not mapped.isdisjoint(built - owned):
        return None
    shared, inner = rule.images(nodes[0]), {node.parent for node in rule.construction}
    satellites = [
        n
        for n, node in enumerate(rule.construction)
        if node.parent in built
        and not (n in mapped or n in inner)
        and (node.parent not in shared or node.arc == PART)
    ]
    return restricted(rule, nodes, built.union(satellites))
