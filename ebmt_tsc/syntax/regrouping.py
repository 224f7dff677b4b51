"""Making constituents of phrases that the parser cut across."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

from ebmt_tsc.syntax.punctuation import is_punctuation
from ebmt_tsc.syntax.tree import Tree


def with_constituents(tree: Tree, spans: Iterable[tuple[int, int]]) -> Tree:
    """Return `tree` with one more parse, in which each span of words is under a node of its own.

    Of two spans that cross, only the later is kept whole.
    """
    parse = Tree(tree.category, "", tree.children)
    for first, end in spans:
        parse = _grouped(parse, first, end)
    return tree._replace(alternatives=(*tree.alternatives, parse))


def with_endings_attached(tree: Tree, words: Sequence[str]) -> Tree:
    """Make one constituent of a word and its optional ending, as in `file(s)`, in every parse."""
    endings = [n for n, word in enumerate(words) if n and word[0] == "(" and word[1:-1].isalpha()]
    if not endings or any(n + 1 in endings for n in endings):
        return tree
    leaves = tree.leaves()

    def attached(node: Tree, positions: Iterator[int]) -> Tree | None:
        if node.children:
            kept = [own for child in node.children if (own := attached(child, positions))]
            return Tree(node.category, "", tuple(kept)) if kept else None
        if (n := next(positions)) + 1 in endings:
            return Tree("NP", "", (node, leaves[n + 1]._replace(category=node.category)))
        return None if n in endings else node

    first, *others = (attached(parse, count()) or parse for parse in tree.parses())
    return first._replace(alternatives=tuple(others))


def with_one_leaf(tree: Tree, first: int, end: int) -> Tree:
    """Return the first parse with the last of some words in place of them all."""
    leaf = tree.leaves()[end - 1]
    return _grouped(Tree(tree.category, "", tree.children), first, end, leaf)


def excerpt(tree: Tree, first: int, end: int) -> Tree:
    """Return the first parse with only some of its words."""
    return Tree(tree.category, "", tuple(_within(tree, first, end)))


def _grouped(node: Tree, first: int, end: int, instead: Tree | None = None) -> Tree:
    """Positions count from the node's own first word."""
    start = 0
    for n, child in enumerate(node.children):
        size = len(child.leaves())
        if start <= first and end <= start + size and child.children:
            inner = _grouped(child, first - start, end - start, instead)
            return node._replace(children=(*node.children[:n], inner, *node.children[n + 1 :]))
        start += size
    # Punctuation would be raised out of the phrase again, so it loses its tag.
    leaves = [Tree("X", x.headword) if is_punctuation(x) else x for x in node.leaves()[first:end]]
    phrase = instead or Tree(node.category, "", tuple(leaves))
    return node._replace(children=(*_within(node, 0, first), phrase, *_within(node, end, start)))


def _within(node: Tree, first: int, end: int) -> list[Tree]:
    """Return what is left of a node's children with only the words from `first` up to `end`."""
    kept, start = [], 0
    for child in node.children:
        size = len(child.leaves())
        if first <= start and start + size <= end:
            kept.append(child)
        elif max(first, start) < min(end, start + size):
            kept.append(child._replace(children=tuple(_within(child, first - start, end - start))))
        start += size
    return kept
