"""The extra nodes and edges of examples that have several parses (packed forests)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.spool import lists
from ebmt_tsc.spool.columns import (
    Array,
    joined,
)
from ebmt_tsc.spool.ragged import owners, starts_of
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.nodes import Nodes, flatten
from ebmt_tsc.store.pairs import Side
from ebmt_tsc.store.spans import spans_of
from ebmt_tsc.store.treelets.database import ForestEdges
from ebmt_tsc.syntax.packing import pack
from ebmt_tsc.syntax.tree import ROOT, Tree


@dataclass(frozen=True)
class Alternatives:
    """New nodes, numbered on from the first parses'; new edges; and all the parses' `spans_of`."""

    category: Ints
    first_word: Ints
    end_word: Ints
    is_leaf: NDArray[np.bool_]
    edges: ForestEdges
    spans: Ints


def make_alternatives(
    forests: Iterable[tuple[int, Tree]], nodes: Nodes, source: Side, categories: Vocabulary
) -> Alternatives:
    """Pack each example that has several parses, adding new categories to `categories`."""

    def shards() -> Iterator[tuple[Array, ...]]:
        count = len(nodes.size)
        for batch in chain([[]], lists.batches(forests, lists.BATCH)):
            yield (shard := _packed(dict(batch), nodes, source, categories, count))
            count += len(shard[0])

    category, first, end, is_leaf, parent, child, parses, spans = joined(shards())
    return Alternatives(category, first, end, is_leaf, ForestEdges(parent, child, parses), spans)


def _packed(
    forests: Mapping[int, Tree], nodes: Nodes, source: Side, categories: Vocabulary, count: int
) -> tuple[Array, ...]:
    """`count` nodes come before the new ones."""
    added: list[tuple[int, int, int, int]] = []
    edges = []
    for example, tree in forests.items():
        forest, offset = pack(tree), source.start.item(example)
        numbers = list(range(nodes.start[example], nodes.start[example + 1]))
        for node in forest.nodes[len(numbers) :]:
            numbers.append(count + len(added))
            added.append(
                (
                    categories.add(node.category),
                    offset + node.first_word,
                    offset - node.negated_end,
                    node.is_leaf,
                )
            )
        edges += [
            (numbers[a], numbers[b], parses)
            for (a, b), parses in forest.edges.items()
            if parses > 1
        ]

    flat = flatten(parse for tree in forests.values() for parse in tree.alternatives)
    examples = np.array([n for n, tree in forests.items() for _ in tree.alternatives], np.int32)
    offsets = source.start[examples[owners(starts_of(flat.sizes))]]
    produced, head, size, first, end = flat.rows.T
    named = flat.categories(categories)[produced]
    spans = spans_of(
        named, head + offsets, size.copy(), first + offsets, end + offsets, categories.get(ROOT)
    )
    category, first, end, is_leaf = np.array(added, np.int32).reshape(-1, 4).T
    return category, first, end, is_leaf > 0, *np.array(edges, np.int32).reshape(-1, 3).T, spans
