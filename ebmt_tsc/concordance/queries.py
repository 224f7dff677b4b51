"""Sentences, parses and bracketed treelets as queries of a store's index."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ebmt_tsc.formats.penn import escape
from ebmt_tsc.formats.treelet import Term, error_at, parse_treelet
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.treelets import scans
from ebmt_tsc.store.treelets.query import Arc, Query, Test
from ebmt_tsc.syntax.dependencies import governors
from ebmt_tsc.syntax.packing import pack
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.tokenise import literal_key, word_key


@dataclass(frozen=True)
class NamedQuery:
    """A query, with how each node is written: by its own test, and by its tag alone."""

    query: Query
    names: tuple[str, ...]
    tags: tuple[str, ...]
    words: tuple[str, ...]
    """The sentence, and in `positions` each node's place in it; -1 if it is no word."""
    positions: tuple[int, ...]


def dependency_query(store: Store, tree: Tree, *, flexible: bool) -> NamedQuery:
    """Return the query of a sentence's dependencies."""
    order, ups = (array.tolist() for array in scans.lay_out(np.array(governors(tree), np.int32)))
    leaves = tree.leaves()
    nodes = [(leaves[position].category, position) for position in order]
    arcs = [Arc(n - up, n) for n, up in enumerate(ups) if up]
    return _of_sentence(store, tree, nodes, arcs, flexible)


def constituency_query(store: Store, tree: Tree, *, flexible: bool) -> NamedQuery:
    """Return the query of a tree, or of the packed forest of all its parses."""
    forest = pack(tree)
    ordered = sorted(forest.nodes)
    number = {node: n for n, node in enumerate(ordered)}
    arcs = [
        Arc(number[forest.nodes[a]], number[forest.nodes[b]], bits)
        for (a, b), bits in forest.edges.items()
    ]
    nodes = [(node.category, node.first_word if node.is_leaf else -1) for node in ordered]
    return _of_sentence(store, tree, nodes, sorted(arcs), flexible)


def bracketed_query(store: Store, text: str, *, dependencies: bool) -> tuple[Query, list[str]]:
    """Return the query of a bracketed treelet, and those of its names that no example has.

    Among constituents, `(IN on)` is a tag with its word, and any other name is a category or a tag
    alone. Among dependencies, a name is a word unless it is a tag.
    """
    tests: list[Test] = []
    arcs: list[Arc] = []
    unknown: list[str] = []

    def is_tag(name: str) -> bool:
        return f"({name})" in store.productions.ids

    def word_label(term: Term) -> int:
        if word_key(term.word()) not in store.source_words.ids:
            unknown.append(term.name)
        return _word_label(store, term.word())

    def visit(term: Term) -> None:
        node, children, tag = len(tests), term.children, store.categories.get(term.name)
        if dependencies:
            tests.append(Test(tag=tag) if is_tag(term.name) else Test(word_label(term)))
        elif children and is_tag(term.name) and not _is_phrase(store, term):
            for n, child in enumerate(children):
                if n or not child.bare or child.anywhere:
                    raise error_at(text, child.column, f"the tag {term.name} takes just one word")
            tests.append(Test(word_label(children[0]), tag))
            children = ()
        else:
            unknown.extend([term.name] * (tag < 0))
            tests.append(Test(2 * tag + 1) if children else Test(tag=tag))
        for child in children:
            arcs.append(Arc(node, len(tests), discontinuous=child.anywhere))
            visit(child)

    visit(parse_treelet(text))
    return Query(tuple(tests), tuple(arcs)), unknown


def _is_phrase(store: Store, term: Term) -> bool:
    """Some treebanks use one name for both a tag and a phrase."""
    phrases = store.index.constituents.inverted.of(2 * store.categories.get(term.name) + 1)
    return len(phrases) > 0 and all(child.name in store.categories.ids for child in term.children)


def _word_label(store: Store, word: str) -> int:
    return store.word_label(literal_key(word))


def _of_sentence(
    store: Store, tree: Tree, nodes: list[tuple[str, int]], arcs: list[Arc], flexible: bool
) -> NamedQuery:
    words = tree.words()
    tests, by_tag = [], []
    for name, position in nodes:
        category = store.categories.get(name)
        tests.append(
            Test(_word_label(store, words[position]) if position >= 0 else 2 * category + 1)
        )
        by_tag.append(Test(tag=category) if flexible and position >= 0 else None)
    return NamedQuery(
        Query(tuple(tests), tuple(arcs), tuple(by_tag)),
        tuple(
            escape(word_key(words[position])) if position >= 0 else name for name, position in nodes
        ),
        tuple(name for name, _ in nodes),
        tuple(words),
        tuple(position for _, position in nodes),
    )
