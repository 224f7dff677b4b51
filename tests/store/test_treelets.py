"""Every mode of retrieval against a matcher that tries every mapping of nodes."""

from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.concordance.queries import constituency_query, dependency_query
from ebmt_tsc.formats.penn import format_tree
from ebmt_tsc.store.treelets import query as q
from ebmt_tsc.store.treelets import scans
from ebmt_tsc.store.treelets.database import Postings, indexed
from ebmt_tsc.store.treelets.occurrences import Occurrences
from ebmt_tsc.store.treelets.retrieval import find_treelets
from ebmt_tsc.store.treelets.sampling import TreeletSampler
from ebmt_tsc.store.treelets.seeds import find_linear
from ebmt_tsc.syntax.dependencies import governors
from ebmt_tsc.syntax.tree import Tree
from tests import toy


class Slow:
    """Nodes with (label, tag), and for each node its lists of children, one for each parse."""

    def __init__(self):
        self.labels, self.child_lists = {}, {}

    def add_parents(self, labels, parents):
        for node, label in enumerate(labels):
            self.labels[node] = label
            self.child_lists[node] = [[n for n, parent in enumerate(parents) if parent == node]]
        return self

    def add_parse(self, store, example, tree, start=0):
        children, end = [], start
        for child in tree.children:
            children.append(self.add_parse(store, example, child, end))
            end += len(child.leaves())
        chain = children[0][3] + 1 if len(children) == 1 else 0
        node = (example, start, len(tree.leaves()), chain, tree.category, bool(children))
        tag = store.categories.get(tree.category)
        self.labels[node] = (
            2 * tag + 1 if children else 2 * store.source_words.get(tree.headword),
            tag,
        )
        self.child_lists.setdefault(node, []).append(children)
        return node

    def below(self, node):
        """Return the descendants in preorder."""
        return [n for child in self.child_lists[node][0] for n in (child, *self.below(child))]

    def rows_of_children(self, node, arcs):
        if not any(arc.discontinuous for arc in arcs):
            return {
                row
                for children in self.child_lists[node]
                for row in combinations(children, len(arcs))
            }
        return {
            row
            for row in combinations(self.below(node), len(arcs))
            if all(
                arc.discontinuous or n in self.child_lists[node][0]
                for arc, n in zip(arcs, row, strict=True)
            )
            and not any(b in self.below(a) for a, b in combinations(row, 2))
        }

    def matchings(self, tests, arcs, ours, theirs=None):
        """Return each matching as a set of (query node, database node)."""
        if theirs is None:
            return [m for node in self.labels for m in self.matchings(tests, arcs, ours, node)]
        if any(
            wanted not in (None, has)
            for wanted, has in zip(tests[ours], self.labels[theirs], strict=True)
        ):
            return []
        down = sorted(arc for arc in arcs if arc.parent == ours)
        return [
            frozenset({(ours, theirs)}).union(*parts)
            for row in self.rows_of_children(theirs, down)
            for parts in product(
                *(self.matchings(tests, arcs, a.child, n) for a, n in zip(down, row, strict=True))
            )
        ]

    def treelets(self, query, maximal):
        def grown(node):
            down = [n for n, arc in enumerate(query.arcs) if arc.parent == node]
            return [
                frozenset(chosen).union(*below)
                for size in range(len(down) + 1)
                for chosen in combinations(down, size)
                if np.bitwise_and.reduce([-1, *(query.arcs[n].parses for n in chosen)])
                for below in product(*(grown(query.arcs[n].child) for n in chosen))
            ]

        found = {}
        for root in range(len(query.tests)):
            for numbers in grown(root):
                arcs = [query.arcs[n] for n in numbers]
                free = [
                    n
                    for n in (root, *(a.child for a in arcs))
                    if query.flexible and query.flexible[n]
                ]
                for by_tag in (frozenset(c) for size in range(3) for c in combinations(free, size)):
                    tests = [
                        query.flexible[n] if n in by_tag else test
                        for n, test in enumerate(query.tests)
                    ]
                    if not any({arc.parent, arc.child} <= by_tag for arc in arcs):
                        found[root, numbers, by_tag] = self.matchings(tests, arcs, root)
        found = {key: matchings for key, matchings in found.items() if matchings}

        def is_dominated(root, numbers, by_tag):
            for n, arc in enumerate(query.arcs):
                larger = found.get(
                    (arc.parent if arc.child == root else root, numbers | {n}, by_tag), []
                )
                if n not in numbers and all(
                    any(m < big for big in larger) for m in found[root, numbers, by_tag]
                ):
                    return True
            return False

        return {
            key: len(matchings)
            for key, matchings in found.items()
            if not (maximal and is_dominated(*key))
        }


def fast_treelets(database, query, maximal):
    found = list(find_treelets(database, query, maximal=maximal))
    penalties = [len(treelet.by_tag) for treelet in found]
    assert penalties == sorted(penalties)
    counts = {(t.root, frozenset(t.arcs), frozenset(t.by_tag)): t.occurrences for t in found}
    assert len(counts) == len(found)
    return counts


@st.composite
def labelled_trees(draw, nodes, roots=True):
    """Labels, and parents in preorder. Few labels, so that siblings repeat."""
    parents, path = [], []
    for node in range(draw(st.integers(1, nodes))):
        path = path[: draw(st.integers(0 if roots or not path else 1, len(path)))]
        parents.append(path[-1] if path else -1)
        path.append(node)
    label = st.tuples(st.integers(0, 2), st.integers(0, 1))
    return draw(st.lists(label, min_size=len(parents), max_size=len(parents))), parents


def database_of(labels, parents):
    order, up = scans.lay_out(np.array(parents, np.int32))
    assert order.tolist() == list(range(len(parents)))
    return indexed(*np.array(labels, np.int32).T.copy(), up)


def query_of(labels, parents, flexible=False, discontinuous=()):
    return q.Query(
        tuple(q.Test(label) for label, _ in labels),
        tuple(q.Arc(p, n, 1, n in discontinuous) for n, p in enumerate(parents) if p >= 0),
        tuple(q.Test(tag=tag) for _, tag in labels) if flexible else (),
    )


@settings(max_examples=60)
@given(trees=labelled_trees(14), tree=labelled_trees(5, roots=False))
def test_the_sampler_is_exact_in_a_small_database(trees, tree):
    database, query = database_of(*trees), query_of(*tree, flexible=True)
    slow = Slow().add_parents(*trees)
    wanted = {k for k in slow.treelets(query, False) if len(k[1]) == 1}
    wanted |= {k for k in slow.treelets(query, True) if k[1] and len(k[2]) <= 1}
    found = TreeletSampler(database).treelets(query)
    assert {(t.root, frozenset(t.arcs), frozenset(t.by_tag)) for t in found} == wanted
    for treelet in found:
        assert set(treelet.roots) == set(Occurrences(database, treelet.as_query(query)).roots)


def test_the_sampler_finds_a_rare_treelet_among_many_of_its_common_arc():
    labels = chain(0, 1) * 2000 + chain(0, 1, 2)
    parents = [n - 1 if n % 2 else -1 for n in range(4002)] + [4000]
    query = query_of(chain(0, 1, 2), [-1, 0, 0])
    common, _, whole = TreeletSampler(database_of(labels, parents)).treelets(query)
    assert common.occurrences < 400
    assert (whole.arcs, whole.roots) == ((0, 1), (4000,))


def chain(*labels):
    return [(label, 0) for label in labels]


def test_repeated_siblings_give_a_treelet_more_occurrences_than_its_part():
    b_a_a = chain(1, 0, 0), [-1, 0, 0]
    database = database_of(*b_a_a)
    counts = [Occurrences(database, query_of(b_a_a[0][:n], b_a_a[1][:n])).count for n in (1, 2, 3)]
    assert counts == [1, 2, 1]
    maximal = {(t.root, t.arcs): t.occurrences for t in find_treelets(database, query_of(*b_a_a))}
    assert maximal == {(0, (0,)): 2, (0, (1,)): 2, (0, (0, 1)): 1}


@settings(max_examples=300)
@given(
    labelled_trees(14),
    labelled_trees(6, roots=False),
    st.booleans(),
    st.booleans(),
    st.sets(st.integers(0, 12)),
)
def test_all_and_maximal_treelets_with_either_seed(trees, tree, maximal, flexible, discontinuous):
    query, database = query_of(*tree, flexible, discontinuous), database_of(*trees)
    expected = Slow().add_parents(*trees).treelets(query, maximal)
    assert fast_treelets(replace(database, paths=Postings()), query, maximal) == expected
    assert fast_treelets(replace(database, inverted=Postings()), query, maximal) == expected


@settings(max_examples=200)
@given(labelled_trees(8, roots=False), labelled_trees(8))
def test_a_query_that_is_in_the_database(tree, others):
    trees = tree[0] + others[0], tree[1] + [p + len(tree[1]) if p >= 0 else p for p in others[1]]
    expected = Slow().add_parents(*trees).treelets(query_of(*tree), True)
    assert fast_treelets(database_of(*trees), query_of(*tree), True) == expected


@settings(max_examples=300)
@given(labelled_trees(16), labelled_trees(4, roots=False), st.sets(st.integers(0, 6)), st.data())
def test_one_whole_treelet(trees, tree, discontinuous, data):
    tests = [st.sampled_from([q.Test(a), q.Test(tag=b), q.Test(a, b)]) for a, b in tree[0]]
    query = replace(
        query_of(*tree, discontinuous=discontinuous), tests=data.draw(st.tuples(*tests))
    )
    expected = Slow().add_parents(*trees).matchings(query.tests, query.arcs, 0)
    found = Occurrences(database_of(*trees), query)
    assert found.count == len(expected)
    assert found.roots.tolist() == sorted({dict(matching)[0] for matching in expected})
    assert all(frozenset(found.matching(root).items()) in expected for root in found.roots)


@given(labelled_trees(25), st.lists(st.integers(0, 2), min_size=1, max_size=4))
def test_the_path_to_root_array_finds_linear_treelets(trees, path):
    def upwards(node):
        return [trees[0][node][0], *upwards(trees[1][node])] if node >= 0 else []

    expected = [node for node in range(len(trees[1])) if upwards(node)[: len(path)] == path]
    assert sorted(find_linear(database_of(*trees), path)) == expected


@st.composite
def forests(draw, most_words):
    """One to three parses of one sentence, as a line."""

    def parse(words, unary=True):
        if len(words) == 1 and not (unary and draw(st.integers(0, 3)) == 0):
            return Tree(draw(st.sampled_from(["NN", "NN", "VB"])), words[0])
        cuts = [
            0,
            *sorted(draw(st.sets(st.integers(1, len(words) - 1), min_size=1)) if words[1:] else ()),
            len(words),
        ]
        children = tuple(parse(words[a:b], len(cuts) > 2) for a, b in pairwise(cuts))
        return Tree(draw(st.sampled_from("AAB")), "", children)

    words = draw(st.lists(st.sampled_from(["dog", "cat"]), min_size=1, max_size=most_words))
    return " ".join(
        format_tree(Tree("ROOT", "", (parse(words),))) for _ in range(draw(st.integers(1, 3)))
    )


@settings(max_examples=200)
@given(st.lists(forests(4), min_size=1, max_size=3), forests(3), st.booleans(), st.booleans())
def test_constituents_with_packed_forests_on_both_sides(lines, line, maximal, flexible):
    store, slow = toy.store_of([(parses, "x", "0-0") for parses in lines]), Slow()
    for example, parses in enumerate(lines):
        for parse in toy.forest(parses).parses():
            slow.add_parse(store, example, parse)
    query = constituency_query(store, toy.forest(line), flexible=flexible).query
    assert fast_treelets(store.index.constituents, query, maximal) == slow.treelets(query, maximal)
    for treelet in list(find_treelets(store.index.constituents, query))[-3:]:
        assert (
            Occurrences(store.index.constituents, treelet.as_query(query)).count
            == treelet.occurrences
        )


@given(st.lists(toy.examples(), min_size=1, max_size=3))
def test_the_stores_dependencies_are_those_of_the_head_rules(examples):
    store = toy.store_of(examples)
    position, up = store.index.dependency_position, store.index.dependencies.up.tolist()
    stored = {position[n]: position[n - up[n]] if up[n] else -1 for n in range(len(up))}
    for (tree, _, _), start in zip(toy.parsed(examples), store.source.start, strict=False):
        assert all(
            stored[start + n] == (start + g if g >= 0 else g) for n, g in enumerate(governors(tree))
        )
        assert Occurrences(
            store.index.dependencies, dependency_query(store, tree, flexible=False).query
        ).count


@pytest.mark.parametrize(
    "parents", [[-1] + [0] * 69, list(range(-1, 69)), [-1] + [n - n % 7 for n in range(69)]]
)
def test_a_70_word_query_in_the_database_has_one_maximal_treelet_of_its_trillions(parents):
    tree = chain(*range(70)), parents
    (treelet,) = find_treelets(database_of(*tree), query_of(*tree))
    assert (len(treelet.arcs), treelet.occurrences) == (69, 1)


def test_astronomical_numbers_are_counted_or_refused_but_never_listed():
    star = chain(1, *[0] * 80), [-1] + [0] * 80
    half = query_of(star[0][:41], star[1][:41])
    assert Occurrences(database_of(*star), half).count == 107507208733336176461620
    with pytest.raises(EbmtError, match="too many treelets"):
        list(find_treelets(database_of(*star), half))
