"""The examples' substitutable spans, indexed by where they begin and end and by their label."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.spool.columns import (
    joined,
    list_runs,
    runs,
)
from ebmt_tsc.spool.ragged import label_starts, part_of
from ebmt_tsc.spool.sorting import (
    places_in_order,
)
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.nodes import Nodes, target_spans
from ebmt_tsc.store.pairs import Side
from ebmt_tsc.store.spans import spans_of
from ebmt_tsc.syntax.tree import ROOT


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
    nodes: Nodes, other_spans: Ints, categories: Vocabulary, source: Side, target: Side
) -> SpanIndex:
    """Index the spans of `nodes` and of other parses, which are in the order of their examples."""

    def tags_and_rows(examples: slice) -> tuple[Ints, Ints]:
        some, (low, high) = (
            part_of(nodes.start, examples)[1],
            source.start[[examples.start, examples.stop]],
        )
        category, size = nodes.category[some], nodes.size[some]
        bounds = nodes.first_word[some], nodes.end_word[some]
        spans = spans_of(category, nodes.head[some], size, *bounds, categories.get(ROOT))
        if len(
            others := other_spans[slice(*(bisect_left(other_spans[:, 0], n) for n in (low, high)))]
        ):
            spans = np.concatenate([spans, others])
            spans = spans[np.sort(np.unique(spans[:, :3], axis=0, return_index=True)[1])]
        first, end, label, head = spans[np.argsort(spans[:, 0], kind="stable")].T
        *image, consistent = target_spans(first, end, source, target)
        tag = category[size == 1]
        columns = [first, end, label, tag[head - low], source.word[head], *image]
        return tag, np.stack([column[consistent] for column in columns], axis=1)

    tag, rows = joined(map(tags_and_rows, list_runs(nodes.start)))
    positions = len(source.word) + 1
    first, end, label = joined(rows[some, :3].T for some in runs(len(rows)))
    return SpanIndex(
        tag,
        rows,
        label_starts(first, positions),
        label_starts(end, positions),
        places_in_order(end)[0],
        label_starts(label, 3 * len(categories)),
        places_in_order(label)[0],
    )
