"""The matching conditions (section 2) and the matching score (equations 1 and 2).

Everything here works on all occurrences of a treelet at once: an array of example nodes that
correspond to one input node.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.dictionary import Choice, Dictionary
from ebmt_tsc.lexicon.similarity import Similarity
from ebmt_tsc.store.arrays import Floats, Ints
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.nodes import production
from ebmt_tsc.syntax.heads import head_child
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.tokenise import matching_key

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class InputNode:
    """A node of the input tree, numbered as the store numbers its own."""

    tree: Tree
    start: int
    end: int
    production: int
    headword: int
    similarity: Floats
    """Sim of equation 2 between this node's headword and each word of the corpus."""
    children: tuple[InputNode, ...]
    choices: tuple[Choice, ...]
    """A leaf's own translations."""


class Matcher:
    """Compares input nodes with the examples' nodes."""

    def __init__(self, store: Store, similarity: Similarity, dictionary: Dictionary) -> None:
        self.store = store
        self._similarity = similarity
        self._dictionary = dictionary

    def input_node(self, tree: Tree, start: int = 0) -> InputNode:
        """Prepare a headed tree whose first word is at `start`."""
        key = matching_key(tree.headword)
        numbers = self.store.productions.get(production(tree)), self.store.source_words.get(key)
        if not tree.children:
            similarity = self._similarity.to_every_word(key, tree.category)
            choices = self._dictionary.choices(key, tree.category)
            return InputNode(tree, start, start + 1, *numbers, similarity, (), choices)
        children: list[InputNode] = []
        for child in tree.children:
            children.append(self.input_node(child, children[-1].end if children else start))
        head = children[head_child(tree.category, tuple(c.category for c in tree.children))]
        return InputNode(
            tree, start, children[-1].end, *numbers, head.similarity, tuple(children), ()
        )

    def roots(self, node: InputNode, *, same_headword: bool) -> Ints:
        """Return the example nodes at which a TSC matching `node` can be rooted."""
        nodes = self.store.nodes
        found = self.store.index.find(
            nodes, node.production, node.headword if same_headword else None
        )
        return found[nodes.consistent[found]]

    def children(self, node: InputNode, occurrences: Ints) -> Iterator[tuple[InputNode, Ints]]:
        """Yield each child of `node` with the corresponding child of every occurrence."""
        occurrences = occurrences + 1
        for child in node.children:
            yield child, occurrences
            occurrences = occurrences + self.store.nodes.size[occurrences]

    def similarity(self, node: InputNode, occurrences: Ints) -> NDArray[np.float64]:
        """Return Sim(n, n') of equation 2."""
        return node.similarity[self.store.nodes.headword[occurrences]].astype(np.float64)

    def same_headword(self, node: InputNode, occurrences: Ints) -> Mask:
        """Return which occurrences have the input's own headword."""
        same: Mask = self.store.nodes.headword[occurrences] == node.headword
        return same

    def match_as_nonterminal(self, node: InputNode, occurrences: Ints) -> Mask:
        """Condition 1: the same category and headword, and all the same children."""
        same_children: Mask = self.store.nodes.production[occurrences] == node.production
        return same_children & self.same_headword(node, occurrences)

    def match_as_substitution_node(self, occurrences: Ints) -> Mask:
        """Condition 2 holds already; the target span must be there to be replaced."""
        return self.store.nodes.consistent[occurrences]

    def match_as_leaf(self, node: InputNode, occurrences: Ints) -> Mask:
        """Condition 2 holds already; another word must leave room for the input word's translation.

        That is a consistent span, or no span at all if the input word usually has no translation.
        """
        nodes = self.store.nodes
        matches = self.same_headword(node, occurrences) | nodes.consistent[occurrences]
        if node.choices and not node.choices[0].words:
            matches |= nodes.span_start[occurrences] == nodes.span_end[occurrences]
        return matches
