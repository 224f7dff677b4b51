import pytest
from hypothesis import given

from ebmt_tsc.formats.penn import format_tree, parse_tree
from ebmt_tsc.syntax.heads import paper_tree
from ebmt_tsc.syntax.punctuation import raise_punctuation
from tests import toy


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("(S (NP (X a)) (VP (X b) (. .)))", "(ROOT (S (NP (X a)) (VP (X b))) (. .))"),
        ("(S (NP (`` q) (X a)) (X b))", "(ROOT (`` q) (S (NP (X a)) (X b)))"),
        ("(S (A (B (X a) (, ,))) (X b))", "(ROOT (S (A (B (X a))) (, ,) (X b)))"),
        ("(S (X a) (A (, ,) (X b)))", "(ROOT (S (X a) (A (, ,) (X b))))"),
        ("(S (A (. !)) (B (. !)))", "(ROOT (. !) (. !))"),
    ],
)
def test_raising_punctuation(before, after):
    assert format_tree(raise_punctuation(parse_tree(before))) == after


@given(toy.trees(tags=("NN", ","), leaves=10))
def test_every_mark_hangs_where_the_paper_says(tree):
    def paths(node, path=()):
        if not node.children:
            return [(node, path)]
        return [p for n, child in enumerate(node.children) for p in paths(child, (*path, n))]

    raised = paths(raise_punctuation(tree))
    assert [leaf for leaf, _ in raised] == tree.leaves()
    for n, (leaf, path) in enumerate(raised):
        if leaf.category == "," and n in (0, len(raised) - 1):
            assert len(path) == 1
        elif leaf.category == ",":
            assert raised[n + 1][1][: len(path) - 1] == path[:-1]


def test_headwords_of_the_papers_example():
    nodes = paper_tree(parse_tree(toy.MARY[0])).nodes()
    assert [f"{n.category}/{n.headword}" for n in nodes if n.children] == [
        *("ROOT/borrowed", "S/borrowed", "NP/Mary", "VP/borrowed"),
        *("NP/book", "PP/from", "NP/friend"),
    ]


@pytest.mark.parametrize(
    ("tree", "headword"),
    [
        ("(NP (NP (NN roof)) (PP (IN of) (NP (NN tin))))", "roof"),
        ("(NP (NN tin) (NNS roofs))", "roofs"),
        ("(SBARQ (WHNP (WP who)) (SQ (VBD left)))", "left"),
        ("(NEW (, ,) (X first) (X second))", "first"),
    ],
)
def test_head_rules(tree, headword):
    assert paper_tree(parse_tree(tree)).headword == headword
