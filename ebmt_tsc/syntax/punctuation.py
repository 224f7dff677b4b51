"""Raising punctuation (Liu et al. 2005, section 2, modification 1)."""

from __future__ import annotations

from ebmt_tsc.syntax.tree import Tree

PUNCTUATION_TAGS = frozenset(
    {",", ".", ":", "``", "''", "-LRB-", "-RRB-", "HYPH", "NFP", "PU", "PUNC", "PUNCT"}
)


def is_punctuation(node: Tree) -> bool:
    """Return whether `node` is a punctuation leaf."""
    return node.category in PUNCTUATION_TAGS and not node.children


def raise_punctuation(root: Tree) -> Tree:
    """Hang the first and last leaf from the root, if they are punctuation.

    Any other mark goes to the nearest ancestor that it shares with its right neighbour; that is,
    it rises for as long as it is the last child. Nodes left empty are dropped.
    """
    first = root
    while first.children:
        first = first.children[0]
    leading = is_punctuation(first)
    children = _raised_children(_without_first_leaf(root) if leading else root.children)
    return Tree(root.category, root.headword, (first, *children) if leading else tuple(children))


def _without_first_leaf(node: Tree) -> tuple[Tree, ...]:
    first, *rest = node.children
    if first.children and (kept := _without_first_leaf(first)):
        return (Tree(first.category, first.headword, kept), *rest)
    return tuple(rest)


def _raised_children(children: tuple[Tree, ...]) -> list[Tree]:
    raised = []
    for child in children:
        if not child.children:
            raised.append(child)
            continue
        inner = _raised_children(child.children)
        end = len(inner)
        while end and inner[end - 1].category in PUNCTUATION_TAGS and not inner[end - 1].children:
            end -= 1
        if (kept := tuple(inner[:end])) == child.children:
            raised.append(child)
        elif kept:
            raised.append(Tree(child.category, child.headword, kept))
        raised += inner[end:]
    return raised
