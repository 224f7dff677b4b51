"""The work of `search`: a query to its answer, and the answer to text."""

from __future__ import annotations

import logging
from dataclasses import dataclass, field
from typing import cast

import click

from ebmt_tsc.config import InputFormat
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.store.concordance import Concordancer, Found, Hit
from ebmt_tsc.store.model import Model
from ebmt_tsc.store.queries import bracketed_query, constituency_query, dependency_query
from ebmt_tsc.syntax.tree import Tree, joined
from ebmt_tsc.text.marking import for_terminal
from ebmt_tsc.tsc.lines import read_input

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
    (trees,) = read_input(model, [text], cast(InputFormat, input_format), "query")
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


def format_answer(answer: Answer) -> str:
    """Return the answer for a terminal, with the matched words in brackets and in bold."""
    if answer.maximal_treelets is None:
        return "\n".join([_occurrences(answer.count), *map(_hit, answer.examples)])
    lines = [
        f"The whole query has {_occurrences(answer.count)}.",
        f"Of its {answer.maximal_treelets} maximal treelets, the largest:",
    ]
    for found in answer.treelets:
        heading = f"{found.words}    {found.treelet}    {_occurrences(found.count)}"
        lines += ["", for_terminal(heading), *map(_hit, found.examples)]
    return "\n".join(lines)


def _occurrences(count: int) -> str:
    return f"{count} occurrence{'s' * (count != 1)}"


def _hit(hit: Hit) -> str:
    source, target = _marked(hit.source, hit.source_marks), _marked(hit.target, hit.target_marks)
    return f"  {for_terminal(hit.file)}:{hit.line}\n    {source}\n    {target}"


def _marked(text: str, marks: list[tuple[int, int]]) -> str:
    text = for_terminal(text)
    for start, end in reversed(marks):
        text = (
            text[:start] + click.style(f"[{text[start:end]}]", fg="yellow", bold=True) + text[end:]
        )
    return text
