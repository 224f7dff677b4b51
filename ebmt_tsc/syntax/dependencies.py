"""Between dependencies and headed constituents."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ebmt_tsc.syntax.heads import head_child
from ebmt_tsc.syntax.punctuation import raise_punctuation
from ebmt_tsc.syntax.tree import ROOT, Tree


class Dependent(NamedTuple):
    """A word of a dependency tree; `head` is a position, or -1."""

    word: str
    tag: str
    head: int
    relation: str


def dependents(tree: Tree) -> list[Dependent]:
    """Return the words by our head rules. A relation is the category of the word's whole phrase."""
    found: list[Dependent] = []

    def head_of(node: Tree) -> int:
        if not node.children:
            found.append(Dependent(node.headword, node.category, -1, ROOT))
            return len(found) - 1
        heads = list(map(head_of, node.children))
        head = heads[head_child(node.category, tuple([c.category for c in node.children]))]
        for n, child in zip(heads, node.children, strict=True):
            if n != head:
                found[n] = Dependent(found[n].word, found[n].tag, head, child.category)
        return head

    head_of(raise_punctuation(tree))
    return found


def governors(tree: Tree) -> list[int]:
    """Return the position of the word that each word depends on, or -1 for the sentence's head."""
    return [word.head for word in dependents(tree)]


def first_in_a_cycle(heads: Sequence[int], deepest: int) -> int | None:
    """Return the first word that does not reach a root within `deepest` steps."""
    above = list(heads)
    for _ in range(deepest):
        if max(above) < 0:
            return None
        above = [heads[head] if head >= 0 else head for head in above]
    return next((n for n, head in enumerate(above) if head >= 0), None)


def as_constituents(words: Sequence[Dependent]) -> Tree:
    """Return a phrase for each word: its dependents' phrases around its own leaf.

    A phrase is named for its relation, in lower case, which is how `heads` knows that its one
    leaf is its head. A word whose arc would cross another is lifted to its head's head until it
    does not (Nivre and Nilsson 2005).
    """
    heads = [word.head for word in words]
    while (lifted := _first_crossing(heads)) is not None:
        heads[lifted] = heads[heads[lifted]]
    dependents = defaultdict(list)
    for position, head in enumerate(heads):
        dependents[head].append(position)

    def phrase(position: int) -> Tree:
        word = words[position]
        leaf = Tree(re.sub("[^A-Z$]", "", word.tag.upper()) or "X", word.word)
        if leaf.category == "PUNCT" and not dependents[position]:
            return leaf
        children = [
            leaf if n == position else phrase(n) for n in sorted([position, *dependents[position]])
        ]
        relation = re.sub("[^a-z]", "", word.relation.lower().split(":")[0]) or "dep"
        return Tree(relation, "", tuple(children))

    return Tree(ROOT, "", tuple(map(phrase, dependents[-1])))


def _first_crossing(heads: Sequence[int]) -> int | None:
    """Return a word between which and its head lies one that the head does not dominate."""
    dominated = [1 << n for n in range(len(heads))]
    for position, head in enumerate(heads):
        while head >= 0:
            dominated[head] |= 1 << position
            head = heads[head]
    for position, head in enumerate(heads):
        between = (1 << max(position, head)) - (1 << min(position, head)) if head >= 0 else 0
        if between & ~dominated[head]:
            return position
    return None
