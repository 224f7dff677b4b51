import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.formats.penn import format_tree, parse_tree, parse_trees
from ebmt_tsc.syntax.tree import Tree

PIECES = [
    "(",
    ")",
    "-",
    "LRB",
    "RSB",
    "-LRB-",
    "&",
    "#45;",
    "#38;",
    "#32;",
    " ",
    "\n",
    "a",
    "|",
    "\u00a0",
]


@given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join))
def test_any_word_survives_writing(word):
    tree = Tree("ROOT", "", (Tree("X", word),))
    assert parse_tree(format_tree(tree)) == tree


def test_treebank_conventions():
    lines = ["( (S-TPC=2 (NP-SBJ (-NONE- *))", "    (VP (VB Go) (-LRB- -LRB-))) )", "", "(NN x)"]
    found = [(n, tree and format_tree(tree)) for n, tree in parse_trees(lines, "f")]
    assert found == [(1, "(ROOT (S (VP (VB Go) (-LRB- -LRB-))))"), (3, None), (4, "(ROOT (NN x))")]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("(S (NN a)", "lacks 1 closing"),
        ("(S (NN a)))", "no opening one"),
        ("plain text", "'plain' has no tag"),
        ("(NP two words)", "'two' has no tag"),
        ("(A " * 999 + "(B c)" + ")" * 999, "levels deep"),
    ],
)
def test_errors_name_the_line(bad, cause):
    with pytest.raises(EbmtError, match=f"f, line 2: .*{cause}"):
        list(parse_trees(["(NN ok)", bad, "(NN ok)"], "f"))


@given(st.text("() aB-\n", max_size=25))
def test_any_text_is_a_tree_or_an_error(text):
    try:
        tree = parse_tree(text)
    except EbmtError as error:
        assert "line" in str(error)
    else:
        assert parse_tree(format_tree(tree)).words() == tree.words() != []
