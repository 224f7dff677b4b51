"""The examples' substitutable spans, indexed by where they begin and end and by their label."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.nodes import Nodes, target_spans
from ebmt_tsc.store.pairs import Side
from ebmt_tsc.store.spans import spans_of
from ebmt_tsc.store.spool import Spool
from ebmt_tsc.store.treelets import scans
from ebmt_tsc.syntax.tree import ROOT

SHARD = 20_000
"""Examples whose spans are listed together."""


@dataclass(frozen=True)
class SpanIndex:
    """The spans of the binarised trees that are consistent with their links.

    `rows` are `ExampleSpan` structs, sorted by first word. Each `*_start` array delimits lists:
    of rows by first word, of `by_end` by end word, and of `by_label` by label.
    """

    tag: Ints
    """The category of each source word's leaf."""
    rows: Ints
    first_start: Ints
    end_start: Ints
    by_end: Ints
    label_start: Ints
    by_label: Ints


def make_span_index(
    nodes: Nodes,
    other_spans: Ints,
    categories: Vocabulary,
    source: Side,
    target: Side,
    spool: Spool,
) -> SpanIndex:
    """Index the spans of `nodes` and of other parses."""

    def tags_and_rows(examples: tuple[int, int]) -> tuple[Ints, Ints]:
        some, (low, high) = slice(*nodes.start[[*examples]]), source.start[[*examples]]
        category, size = nodes.category[some], nodes.size[some]
        bounds = nodes.first_word[some], nodes.end_word[some]
        spans = spans_of(category, nodes.head[some], size, *bounds, categories.get(ROOT))
        if len(others := other_spans[(low <= other_spans[:, 0]) & (other_spans[:, 0] < high)]):
            spans = np.concatenate([spans, others])
            spans = spans[np.sort(np.unique(spans[:, :3], axis=0, return_index=True)[1])]
        first, end, label, head = spans[np.argsort(spans[:, 0], kind="stable")].T
        *image, consistent = target_spans(first, end, source, target)
        tag = category[size == 1]
        columns = [first, end, label, tag[head - low], source.word[head], *image]
        return tag, np.stack([column[consistent] for column in columns], axis=1)

    def lists(column: int, count: int) -> tuple[Ints, Ints]:
        start, by_value = scans.invert(np.ascontiguousarray(rows[:, column]))
        return spool.keep(np.pad(start, (0, count + 1 - len(start)), "edge")), spool.keep(by_value)

    examples, positions = len(source.start) - 1, len(source.word) + 1
    tag, rows = spool.join(map(tags_and_rows, pairwise([*range(0, examples, SHARD), examples])))
    return SpanIndex(
        tag, rows, lists(0, positions)[0], *lists(1, positions), *lists(2, 3 * len(categories))
    )
