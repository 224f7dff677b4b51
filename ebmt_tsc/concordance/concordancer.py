"""The bilingual concordancer: treelets with their counts and marked examples."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, pairwise

from ebmt_tsc.concordance.queries import NamedQuery
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.treelets.occurrences import Occurrences
from ebmt_tsc.store.treelets.query import Query, Treelet
from ebmt_tsc.store.treelets.retrieval import find_treelets
from ebmt_tsc.text.token_spans import character_spans

_log = logging.getLogger(__name__)
_NARROWED = 6


@dataclass(frozen=True)
class Hit:
    """An example, with the character ranges of the matched words and their translations."""

    file: str
    line: int
    source: str
    target: str
    source_marks: list[tuple[int, int]]
    target_marks: list[tuple[int, int]]


@dataclass(frozen=True)
class Found:
    """A treelet, its words in sentence order, how many match by tag, and its occurrences."""

    treelet: str
    words: str
    penalty: int
    count: int
    examples: list[Hit]


class Concordancer:
    """Searches a store's dependencies or its constituents."""

    def __init__(self, store: Store, *, dependencies: bool) -> None:
        self._store = store
        self._dependencies = dependencies
        self._database = store.index.dependencies if dependencies else store.index.constituents

    def look_up(self, query: Query, examples: int) -> tuple[int, list[Hit]]:
        """Return the number of occurrences of a whole query, and its first `examples`."""
        found = Occurrences(self._database, query)
        return found.count, list(islice(self._hits(query, found), examples))

    def maximal_treelets(
        self, named: NamedQuery, limit: int, examples: int
    ) -> tuple[int, list[Found]]:
        """Return how many different maximal treelets hold a word, and the best `limit` for each
        penalty: those with the most words, then the most nodes, then the most occurrences."""

        def rank(treelet: Treelet) -> tuple[int, ...]:
            words = sum(named.positions[n] >= 0 for n in treelet.nodes(named.query))
            return (
                len(treelet.by_tag),
                len(treelet.by_tag) - words,
                -len(treelet.arcs),
                -treelet.occurrences,
            )

        ranked = sorted((rank(t), t) for t in self._treelets(named.query))
        distinct: dict[str, Treelet] = {}
        for (_, negated_words, *_), treelet in ranked:
            if negated_words:
                distinct.setdefault(_bracketed(named, treelet, treelet.root), treelet)
        listed: list[Found] = []
        for text, treelet in distinct.items():
            if len(listed) < limit or listed[-limit].penalty != len(treelet.by_tag):
                hits = self.look_up(treelet.as_query(named.query), examples)[1]
                listed.append(
                    Found(
                        text,
                        _in_order(named, treelet),
                        len(treelet.by_tag),
                        treelet.occurrences,
                        hits,
                    )
                )
        return len(distinct), listed

    def _treelets(self, query: Query) -> list[Treelet]:
        """Return the maximal treelets; if there are too many, those of a few siblings each."""
        try:
            return list(find_treelets(self._database, query))
        except EbmtError:
            if any(arc.parses != 1 for arc in query.arcs):
                raise
        found = list(find_treelets(self._database, query.narrowed(_NARROWED)))
        _log.warning("too many treelets; listing only those within runs of %d siblings", _NARROWED)
        return found

    def _hits(self, query: Query, found: Occurrences) -> Iterator[Hit]:
        store, seen = self._store, set()
        inner = set() if self._dependencies else {arc.parent for arc in query.arcs}
        for root in map(int, found.roots):
            example = store.source.example_at(self._positions(root)[0])
            if example in seen:
                continue
            seen.add(example)
            matched = found.matching(root)
            source = {
                p
                for ours, theirs in matched.items()
                if ours not in inner
                for p in self._positions(theirs)
            }
            target = {j for position in source for j in store.source.linked(position)}
            origin = store.origins.example(example)
            marks = []
            for side, vocabulary, text, chosen in (
                (store.source, store.source_words, origin.source, source),
                (store.target, store.target_words, origin.target, target),
            ):
                first, end = side.start[example : example + 2].tolist()
                words = [vocabulary.words[word] for word in side.spelling[first:end]]
                marks.append(
                    character_spans(text, words, {position - first for position in chosen})
                )
            yield Hit(origin.file, origin.line, origin.source, origin.target, *marks)

    def _positions(self, node: int) -> range:
        if self._dependencies:
            position = self._store.index.dependency_position.item(node)
            return range(position, position + 1)
        return range(self._database.first_word[node], self._database.end_word[node])


def _bracketed(named: NamedQuery, treelet: Treelet, node: int) -> str:
    name = (named.tags if node in treelet.by_tag else named.names)[node]
    arcs = [named.query.arcs[n] for n in treelet.arcs]
    children = [_bracketed(named, treelet, arc.child) for arc in arcs if arc.parent == node]
    return f"({name} {' '.join(children)})" if children else name


def _in_order(named: NamedQuery, treelet: Treelet) -> str:
    nodes = sorted(
        (named.positions[n], n) for n in treelet.nodes(named.query) if named.positions[n] >= 0
    )
    pieces = []
    for (previous, _), (position, node) in pairwise([nodes[0], *nodes]):
        pieces += ["…"] * (position > previous + 1)
        pieces.append(f"<{named.tags[node]}>" if node in treelet.by_tag else named.words[position])
    return " ".join(pieces)
