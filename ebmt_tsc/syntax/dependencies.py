"""Dependencies from a constituency tree's heads."""

from __future__ import annotations

from ebmt_tsc.syntax.heads import head_child
from ebmt_tsc.syntax.punctuation import raise_punctuation
from ebmt_tsc.syntax.tree import Tree


def governors(tree: Tree) -> list[int]:
    """Return the position of the word that each word depends on, or -1 for the sentence's head."""
    found: list[int] = []

    def head_of(node: Tree) -> int:
        if not node.children:
            found.append(-1)
            return len(found) - 1
        heads = list(map(head_of, node.children))
        head = heads.pop(head_child(node.category, tuple(c.category for c in node.children)))
        for dependent in heads:
            found[dependent] = head
        return head

    head_of(raise_punctuation(tree))
    return found
