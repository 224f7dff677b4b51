"""The examples' substitutable spans, indexed by where they begin and end and by their label."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ebmt_tsc.store.arrays import Ints, starts_of
from ebmt_tsc.store.nodes import Nodes, target_spans
from ebmt_tsc.store.pairs import Side
from ebmt_tsc.store.spans import spans_of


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
    nodes: Nodes, other_spans: Ints, root: int, categories: int, source: Side, target: Side
) -> SpanIndex:
    """Index the spans of `nodes` and of other parses. `root` is the roots' category."""
    spans = spans_of(nodes.category, nodes.head, nodes.size, nodes.first_word, nodes.end_word, root)
    if len(other_spans):
        spans = np.concatenate([spans, other_spans])
        spans = spans[np.sort(np.unique(spans[:, :3], axis=0, return_index=True)[1])]
    spans = spans[np.argsort(spans[:, 0], kind="stable")]
    target_first, target_end, consistent = target_spans(spans[:, 0], spans[:, 1], source, target)
    first, end, label, head = spans.T
    tag = nodes.category[nodes.size == 1]
    columns = [first, end, label, tag[head], source.word[head], target_first, target_end]
    rows = np.stack([column[consistent] for column in columns], axis=1)
    first, end, label = rows.T[:3]
    positions, labels = len(source.word) + 1, 3 * categories
    return SpanIndex(
        tag,
        rows,
        starts_of(np.bincount(first, minlength=positions)),
        starts_of(np.bincount(end, minlength=positions)),
        np.argsort(end, kind="stable").astype(np.int32),
        starts_of(np.bincount(label, minlength=labels)),
        np.argsort(label, kind="stable").astype(np.int32),
    )
