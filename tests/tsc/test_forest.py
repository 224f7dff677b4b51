"""The memoised search against figure 3, run literally on a list of all TSCs."""

from itertools import product

import pytest
from hypothesis import given, settings

from ebmt_tsc.formats.penn import parse_tree
from ebmt_tsc.lexicon.dictionary import Dictionary
from ebmt_tsc.lexicon.similarity import Similarity
from ebmt_tsc.syntax.heads import paper_tree
from ebmt_tsc.tsc.paper.candidates import find_candidates
from ebmt_tsc.tsc.paper.forest import ForestSearch
from ebmt_tsc.tsc.paper.matching import Matcher
from ebmt_tsc.tsc.paper.target_strings import TargetStrings
from tests import toy


def matcher_of(examples):
    store = toy.store_of(examples)
    dictionary = Dictionary(store.word_rows, store.source_words, store.target_words, "en")
    return Matcher(store, Similarity(store.profiles, store.source_words), dictionary)


def all_tscs(store, examples, root):
    """Return (matching score, substitution nodes) for every TSC that matches at `root`."""

    def placed(node, start):
        for child in node.children:
            yield child, start
            start += len(child.leaves())

    def everywhere(node, start):
        yield node, start
        for child in placed(node, start):
            yield from everywhere(*child)

    def reached(node, start, links):
        return [j for i, j in links if start <= i < start + len(node.leaves())]

    def consistent(node, start, links):
        own = reached(node, start, links)
        return own and sum(min(own) <= j <= max(own) for _, j in links) == len(own)

    def ways(ours, theirs, start, links, is_root=False):
        if (ours.tree.category, bool(ours.children)) != (theirs.category, bool(theirs.children)):
            return []
        same = ours.tree.headword == theirs.headword
        sim = 1.0 if same else float(ours.similarity[store.source_words.get(theirs.headword)])
        if not ours.children:
            vanishes = ours.choices and not ours.choices[0].words
            room = consistent(theirs, start, links) or (
                vanishes and not reached(theirs, start, links)
            )
            return [(sim, ())] if same or room else []
        found = [(sim, (ours,))] if not is_root and consistent(theirs, start, links) else []
        if same and len(ours.children) == len(theirs.children):
            pairs = zip(ours.children, placed(theirs, start), strict=True)
            for parts in product(*(ways(a, *b, links) for a, b in pairs)):
                found.append((1 + sum(s for s, _ in parts), sum((c for _, c in parts), ())))
        return found

    return [
        tsc
        for tree, _, links in toy.parsed(examples)
        for node, start in everywhere(paper_tree(tree), 0)
        if node.children and consistent(node, start, links)
        for tsc in ways(root, node, start, links, is_root=True)
    ]


def figure_3(store, examples, node):
    """Return the matching score of the TSC that SearchTSC settles on, or None."""
    for score, cuts in sorted(all_tscs(store, examples, node), key=lambda tsc: -tsc[0]):
        if all(figure_3(store, examples, cut) is not None for cut in cuts):
            return score
    return None


def inner_nodes(node):
    return (
        [node, *(n for child in node.children for n in inner_nodes(child))] if node.children else []
    )


@settings(max_examples=200)
@given(toy.corpus_and_input())
def test_the_search_equals_figure_3(case):
    examples, tree = case
    matcher = matcher_of(examples)
    search = ForestSearch(matcher)
    for node in inner_nodes(matcher.input_node(paper_tree(tree))):
        forest, expected = search.strict(node), figure_3(matcher.store, examples, node)
        assert (forest and forest.matching_score) == pytest.approx(expected)
        if forest:
            tscs = all_tscs(matcher.store, examples, node)
            same_tree = [score for score, cuts in tscs if cuts == tuple(forest.substitutions)]
            found = find_candidates(matcher, forest).matching_score
            assert sorted(found) == pytest.approx(sorted(same_tree))


@given(toy.corpus_and_input())
def test_equal_fingerprints_mean_equal_strings(case):
    examples, tree = case
    matcher = matcher_of(examples)
    strings, words = TargetStrings(matcher.store, 2), matcher.store.target.word
    for node in inner_nodes(matcher.input_node(paper_tree(tree))):
        if forest := ForestSearch(matcher).strict(node):
            candidates = find_candidates(matcher, forest)
            prints = strings.fingerprints(candidates, boundary_words=True).tolist()
            spelt = [
                tuple(
                    tuple(words[s] if isinstance(s, int) else s for s in variant)
                    for variant in strings.string(candidates, row).with_boundary_words()
                )
                for row in range(len(prints))
            ]
            assert len(set(zip(prints, spelt, strict=True))) == len(set(prints))


def test_backtracking_gives_up_the_best_tsc_when_its_substitution_fails():
    large = ("(A (B (NN dog) (NN dog) (NN dog)) (C (VB eat)))", "a b c d", "0-0 1-1 2-2 3-3")
    small = ("(A (B (NN dog)) (C (NN cat)))", "a e", "0-0 1-1")
    tree = paper_tree(parse_tree("(A (B (NN dog) (NN dog) (NN dog)) (C (NN cat)))"))

    def substituted(examples):
        matcher = matcher_of(examples)
        forest = ForestSearch(matcher).strict(matcher.input_node(tree).children[0])
        return [node.tree.category for node in forest.substitutions]

    assert substituted([large, small]) == ["C"]
    cat_has_no_link = (*small[:2], "0-0")
    assert substituted([large, cat_has_no_link]) == ["B"]


def test_an_example_with_billions_of_tscs_is_searched_at_once():
    tree = "(A " + "(B (C (NN dog))) " * 40 + "(D (NN {})))"
    links = " ".join(f"{n}-{n}" for n in range(41))
    matcher = matcher_of([(tree.format("cat"), "x " * 41, links)])
    assert (
        ForestSearch(matcher).strict(matcher.input_node(paper_tree(parse_tree(tree.format("car")))))
        is None
    )
