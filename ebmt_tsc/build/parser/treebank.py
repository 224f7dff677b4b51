"""A treebank as training material."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.penn import read_trees
from ebmt_tsc.syntax.tree import Tree

_GROUP_WORDS = 350
_VARIED_SHARE = 0.08


def read_treebank(path: Path, max_words: int) -> list[Tree]:
    """Return the trees of up to `max_words` words."""
    trees = [tree for _, tree in read_trees(path) if tree and len(tree.leaves()) <= max_words]
    if not trees:
        raise EbmtError.at(path, None, f"has no tree of up to {max_words} words")
    return trees


def vary(tree: Tree, rng: random.Random) -> Tree:
    """Now and then lower-case a sentence or drop its full stop, as users' text often does."""
    if rng.random() < _VARIED_SHARE:
        tree = _lower_cased(tree)
    clause = tree.children[-1].children
    if rng.random() < _VARIED_SHARE and len(clause) > 1 and clause[-1].category == ".":
        shortened = Tree(tree.children[-1].category, "", clause[:-1])
        tree = Tree(tree.category, "", (*tree.children[:-1], shortened))
    return tree


def groups_by_length(trees: Sequence[Tree], rng: random.Random) -> list[list[Tree]]:
    """Return shuffled groups of equally long sentences, which an LSTM reads without padding."""
    by_length = defaultdict(list)
    for tree in rng.sample(trees, len(trees)):
        by_length[len(tree.leaves())].append(tree)
    groups = []
    for length, alike in by_length.items():
        size = max(1, _GROUP_WORDS // (length + 2))
        groups += [alike[start : start + size] for start in range(0, len(alike), size)]
    rng.shuffle(groups)
    return groups


def with_tags(tree: Tree, tags: Iterator[str]) -> Tree:
    """Return `tree` with the next `tags` on its leaves."""
    if not tree.children:
        return Tree(next(tags), tree.headword)
    return Tree(tree.category, "", tuple(with_tags(child, tags) for child in tree.children))


def _lower_cased(tree: Tree) -> Tree:
    return Tree(tree.category, tree.headword.lower(), tuple(map(_lower_cased, tree.children)))
