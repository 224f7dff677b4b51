"""The one tree type."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

ROOT = "ROOT"
MAX_DEPTH = 150
"""Deepest tree accepted. Trees are walked recursively; real ones stay under 60."""
MAX_PARSES = 31
"""Each has a bit of a 32-bit integer."""


class Tree(NamedTuple):
    """A node as in Liu et al. (2005), section 2: a category with a headword.

    A leaf holds a word and its part of speech. An inner node's headword is empty until
    `heads.with_heads` has set it. A root may carry `alternatives`, other parses of the same words;
    whatever does not look at them sees just this one.
    """

    category: str
    headword: str = ""
    children: tuple[Tree, ...] = ()
    alternatives: tuple[Tree, ...] = ()

    def parses(self) -> tuple[Tree, ...]:
        """Return this parse and the alternatives."""
        return (self, *self.alternatives)

    def nodes(self) -> Iterator[Tree]:
        """Yield this node and its descendants in preorder."""
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack.extend(node.children[::-1])

    def leaves(self) -> list[Tree]:
        """Return the leaves from left to right."""
        found, stack = [], [self]
        while stack:
            node = stack.pop()
            if node.children:
                stack += node.children
            else:
                found.append(node)
        return found[::-1]

    def words(self) -> list[str]:
        """Return the sentence."""
        return [leaf.headword for leaf in self.leaves()]

    def tagged(self) -> list[tuple[str, str]]:
        """Return the sentence as (word, tag)."""
        return [(leaf.headword, leaf.category) for leaf in self.leaves()]

    def depth(self) -> int:
        """Return the number of nodes on the longest path to a leaf."""
        depth, level = 0, [self]
        while level:
            depth, level = depth + 1, [child for node in level for child in node.children]
        return depth


def flat_tree(tagged: Sequence[tuple[str, str]]) -> Tree:
    """Return the tree of a sentence of (word, tag) that could not be parsed."""
    return Tree(ROOT, "", (Tree("X", "", tuple(Tree(tag, word) for word, tag in tagged)),))


def joined(sentences: Iterable[Tree]) -> Tree:
    """Return one tree for the sentences of a line, which share its root."""
    trees = list(sentences)
    if len(trees) == 1:
        return trees[0]
    return Tree(ROOT, "", tuple(top for tree in trees for top in tree.children))
