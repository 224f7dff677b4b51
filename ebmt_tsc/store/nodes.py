"""The examples' trees as flat arrays, with the target span of every node."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.spool.columns import (
    joined,
)
from ebmt_tsc.spool.lists import SpooledList
from ebmt_tsc.spool.ragged import owners, starts_of
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.flattening import listed_nodes
from ebmt_tsc.store.pairs import Side
from ebmt_tsc.store.spans import spans_of
from ebmt_tsc.syntax.heads import head_child
from ebmt_tsc.syntax.punctuation import raise_punctuation
from ebmt_tsc.syntax.tree import ROOT, Tree


@dataclass(frozen=True)
class Nodes:
    """All trees in preorder: a node's first child follows it, its next sibling is `size` on.

    A node covers the source positions from `first_word` up to `end_word`, and its headword is at
    `head`. Its links reach the
    target positions from `span_start` up to `span_end`, which are equal if it has none. It is
    `consistent` if it has links and no word in that span is linked outside it.
    """

    start: Ints
    category: Ints
    production: Ints
    head: Ints
    headword: Ints
    size: Ints
    first_word: Ints
    end_word: Ints
    span_start: Ints
    span_end: Ints
    consistent: NDArray[np.bool_]

    def dependencies(self, up: NDArray[np.uint16], some: slice | None = None) -> tuple[Ints, Ints]:
        """Return for each source position its governor's, and its phrase's category; -1 at a root.

        A node's parent is `up` nodes back. For the nodes of `some` trees, positions count from
        their first word.
        """
        some = some or slice(0, len(self.head))
        head = self.head[some] - self.first_word[some.start]
        above = head[np.arange(len(head)) - up[some]]
        tops = above != head
        governor, category = np.full((2, head.max() + 1), -1, np.int32)
        governor[head[tops]], category[head[tops]] = above[tops], self.category[some][tops]
        return governor, category


@dataclass(frozen=True)
class FlatTrees:
    """Some trees, with a row for each node: production, head position, size, first and end word.

    Words count from the start of their sentence.
    """

    productions: list[str]
    rows: Ints
    sizes: list[int]
    forests: dict[int, Tree]
    """The trees that have alternatives, by their number."""

    def categories(self, vocabulary: Vocabulary) -> Ints:
        """Return the number of each production's category."""
        names = (name.split(" ")[0].strip("()") for name in self.productions)
        return np.array(list(map(vocabulary.add, names)), np.int32)


def production(node: Tree) -> str:
    """Return the depth-one treelet at `node`, such as `PP (IN) NP`; leaves are in brackets."""
    if not node.children:
        return f"({node.category})"
    return " ".join(
        [node.category, *[c.category if c.children else f"({c.category})" for c in node.children]]
    )


def flatten(trees: Iterable[Tree]) -> FlatTrees:
    """Raise each parser tree's punctuation, find its heads and list its nodes."""
    productions, forests = Vocabulary(), {}

    def describe(node: Tree) -> tuple[int, int]:
        below = tuple([child.category for child in node.children])
        return productions.add(production(node)), head_child(node.category, below) if below else 0

    def raised() -> Iterator[Tree]:
        for number, tree in enumerate(trees):
            if tree.alternatives:
                forests[number] = tree
            yield raise_punctuation(tree)

    rows, sizes = listed_nodes(raised(), describe)
    return FlatTrees(productions.words, rows, sizes, forests)


def labelled_spans(tree: Tree) -> dict[tuple[int, int], str]:
    """Return the category of each constituent, and with `@` before it, of each run of siblings."""
    flat, categories = flatten([tree]), Vocabulary([ROOT])
    produced, head, size, first, end = flat.rows.T.copy()
    spans = spans_of(flat.categories(categories)[produced], head, size, first, end, 0)
    return {
        (first, end): "@" * bool(label % 3) + categories.words[label // 3]
        for first, end, label, _ in spans.tolist()
    }


def make_nodes(
    shards: Iterable[FlatTrees], source: Side, target: Side
) -> tuple[Nodes, Vocabulary, Vocabulary, Iterable[tuple[int, Tree]]]:
    """Return the nodes of all `shards`, their productions and categories, and the forests."""
    productions, categories = Vocabulary(), Vocabulary()
    sizes, forests = array("i"), SpooledList[tuple[int, Tree]]()

    def columns(shard: FlatTrees) -> tuple[NDArray[Any], ...]:
        offset = source.start[len(sizes) + owners(starts_of(shard.sizes))]
        for n, tree in shard.forests.items():
            forests.append((len(sizes) + n, tree))
        sizes.extend(shard.sizes)
        own, head, size, first, end = shard.rows.T
        head, first, end = head + offset, first + offset, end + offset
        produced = np.array(list(map(productions.add, shard.productions)), np.int32)[own]
        category, spans = (
            shard.categories(categories)[own],
            target_spans(first, end, source, target),
        )
        return category, produced, head, source.word[head], size, first, end, *spans

    made = joined(map(columns, shards))
    return Nodes(starts_of(sizes), *made), productions, categories, forests


def target_spans(
    first: Ints, end: Ints, source: Side, target: Side
) -> tuple[Ints, Ints, NDArray[np.bool_]]:
    """Return w_L, the position after w_R, and the consistency of each source span.

    The spans must be sorted by their first word, or this takes quadratic time.
    """
    bounds = np.stack([source.link_start[first], source.link_start[end]], axis=1)
    links = np.append(source.links[bounds.min() : bounds.max()], np.int32(0))
    bounds -= bounds.min()
    count = bounds[:, 1] - bounds[:, 0]
    span_start = np.where(count > 0, np.minimum.reduceat(links, bounds.ravel())[::2], 0)
    span_end = np.where(count > 0, np.maximum.reduceat(links, bounds.ravel())[::2] + 1, 0)
    arriving = target.link_start[span_end] - target.link_start[span_start]
    return span_start, span_end, (count > 0) & (arriving == count)
