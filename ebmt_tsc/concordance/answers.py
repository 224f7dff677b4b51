"""The three kinds of search: for a treelet, for a sentence, and among the corrections."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, field
from typing import cast

from ebmt_tsc.concordance.concordancer import Concordancer, Found, Hit
from ebmt_tsc.concordance.queries import bracketed_query, constituency_query, dependency_query
from ebmt_tsc.config import InputFormat
from ebmt_tsc.decoding.reading import read_line
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.learning.stored.corrections import StoredCorrection
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import Tree, joined
from ebmt_tsc.text.token_spans import character_spans
from ebmt_tsc.text.tokenise import literal_key

MAX_QUERY_WORDS = 250

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Answer:
    """The whole query's occurrences; and for a sentence, its maximal treelets and the best ones."""

    count: int
    examples: list[Hit]
    maximal_treelets: int | None = None
    treelets: list[Found] = field(default_factory=list)


def search_treelet(model: Model, text: str, dependencies: bool, examples: int) -> Answer:
    """Look up a bracketed treelet."""
    query, unknown = bracketed_query(model.store, text, dependencies=dependencies)
    if unknown:
        _log.warning("no example has %s", " or ".join(map(repr, unknown)))
    return Answer(*Concordancer(model.store, dependencies=dependencies).look_up(query, examples))


def search_sentence(
    model: Model,
    text: str,
    input_format: str,
    dependencies: bool,
    flexible: bool,
    limit: int,
    examples: int,
) -> Answer:
    """List a sentence's maximal treelets. The count of a forest is that of its first parse."""
    too_long = EbmtError(f"a query may have up to {MAX_QUERY_WORDS} words")
    if input_format != "forest" and len(text.split()) > MAX_QUERY_WORDS:
        raise too_long
    trees = read_line(model, text, cast(InputFormat, input_format), "query").trees
    if not trees:
        raise EbmtError("the query has no words")
    if len((tree := joined(trees)).leaves()) > MAX_QUERY_WORDS:
        raise too_long
    if dependencies and tree.alternatives:
        raise EbmtError("several parses can be searched only with --structure constituents")
    make_query = dependency_query if dependencies else constituency_query
    concordancer = Concordancer(model.store, dependencies=dependencies)
    whole = make_query(model.store, Tree(tree.category, "", tree.children), flexible=False)
    listed = concordancer.maximal_treelets(
        make_query(model.store, tree, flexible=flexible), limit, examples
    )
    return Answer(*concordancer.look_up(whole.query, examples), *listed)


def search_corrections(corrections: Iterable[StoredCorrection], words: Sequence[str]) -> list[Hit]:
    """Return the corrections that hold `words` in a row, the newest first."""
    wanted, hits = list(map(literal_key, words)), []
    for correction in sorted(corrections, key=lambda each: -each.id):
        pair = correction.analysis
        keys = list(map(literal_key, pair.words))
        starts = [n for n in range(len(keys)) if keys[n : n + len(wanted)] == wanted]
        if source := {start + n for start in starts for n in range(len(wanted))}:
            target = {j for i, j in pair.links if i in source}
            file, line, *texts = astuple(correction.example())
            marks = map(character_spans, texts, (pair.words, pair.target), (source, target))
            hits.append(Hit(file, line, correction.source, correction.target, *marks))
    return hits
