import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.formats.treelet import parse_treelet
from ebmt_tsc.text.token_spans import character_spans
from tests import toy


@pytest.fixture
def search(cli, toy_model):
    return lambda *arguments: json.loads(
        cli("search", *arguments, "--model", toy_model, "--json").stdout
    )


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ("(NP (DT a) (NN book))", 1),
        ("(NP (DT A) NN)", 2),
        ("(NP (DT) (NN))", 2),
        ("(NP NN)", 6),
        ("(NN)", 6),
        ("(NP NN DT)", 0),
        ("(VP NP)", 4),
        ("(VP // NP)", 5),
        ("(S // (NN book) //(NN friend))", 1),
        ("(VP (NN friend))", 0),
        ("(NP (NN oboe))", 0),
        ("(QQ RR)", 0),
    ],
)
def test_counts(search, query, count):
    assert search(query)["count"] == count


def test_matched_words_are_marked_on_both_sides(cli, toy_model):
    assert cli(
        "search", "(VP (VBD borrowed) (PP (IN from) NP))", "--model", toy_model
    ).stdout.splitlines() == [
        "1 occurrence",
        "  toy.en:1",
        "    Mary [borrowed] a book [from her friend].",
        "    玛丽[从她朋友]那里[借]了一本书。",
    ]


def test_a_sentence_lists_its_maximal_treelets(search):
    answer = search("Mary likes her goat.")
    listed = [(t["words"], t["treelet"], t["count"]) for t in answer["treelets"]]
    assert listed[0] == ("likes her goat .", "(likes (goat her) .)", 1)
    assert {("likes … .", "(likes .)", 2), ("Mary", "mary", 1)} < set(listed)
    assert (answer["count"], search("Lena likes her goat.")["count"]) == (0, 1)
    assert search("(likes (goat her) .)", "--structure", "dependencies")["count"] == 1


def test_flexible_matches_come_after_exact_ones(search):
    listed = search("Mary likes her goat.", "--flexible", "--limit", 1)["treelets"]
    assert [(t["penalty"], t["words"]) for t in listed[:2]] == [
        (0, "likes her goat ."),
        (1, "<NNP> likes her goat ."),
    ]


def test_a_forest_query_finds_the_parse_that_the_examples_have(search):
    parses = "(X (DT a) (NN boat)) (NP (DT a) (NN boat))"
    assert search(parses, "--input-format", "forest")["treelets"][0]["treelet"] == "(NP a boat)"


def test_an_example_with_two_parses_is_found_by_either_and_once(cli, tmp_path):
    parses = "(NP (NP (JJ old) (NN goat)) (NN farm)) (NP (JJ old) (NP (NN goat) (NN farm)))"
    model = toy.build_model(tmp_path, [(parses, "老 山羊 农场", "0-0 1-1 2-2")]).folder
    counts = {
        "(NP JJ (NN goat))": 1,
        "(NP (NN goat) (NN farm))": 1,
        "(NP JJ (NN farm))": 0,
        "(JJ old)": 1,
    }
    assert {
        q: json.loads(cli("search", q, "--model", model, "--json").stdout)["count"] for q in counts
    } == counts


@pytest.mark.parametrize(
    ("query", "caret", "cause"),
    [
        ("(NP (DT a)", "^", "never closed"),
        ("(NP (DT a)))", "           ^", "closes nothing"),
        ("(NP ())", "     ^", "expected a name"),
        ("(NN 山羊 x)", "         ^", "takes just one word"),
        ("(NP) (VP)", "     ^", "has ended"),
    ],
)
def test_a_malformed_query_is_pointed_at(cli, toy_model, query, caret, cause):
    message, *shown = cli("search", query, "--model", toy_model, status=1).stderr.splitlines()
    assert cause in message
    assert shown == [f"  {query}", f"  {caret}"]


@given(st.text("() aN/\t", max_size=20) | st.sampled_from(["(" * 5000, "(a " * 5000]))
def test_any_text_is_a_treelet_or_an_error(text):
    try:
        term = parse_treelet(text)
    except EbmtError as error:
        assert str(error).endswith("^")
    else:
        assert text[term.column :].startswith(term.name)
        assert text.count("(") == text.count(")")


def test_marks_survive_typography():
    text = "“Zoe\u0308’s” İ goat"
    spans = character_spans(text, ['"', "zoë", "'s", '"', "İ".lower(), "goat"], {1, 2, 5})
    assert [text[a:b] for a, b in spans] == ["Zoe\u0308’s", "goat"]


def test_a_long_list_is_searched_in_runs_and_says_so(cli, tmp_path):
    tree = "(X " + " (, ,) ".join(f"(NN w{n})" for n in range(35)) + ")"
    model = toy.build_model(tmp_path, [(tree, "x", "0-0")]).folder
    result = cli("search", tree, "--input-format", "forest", "--model", model, "--json")
    assert json.loads(result.stdout)["count"] == 1
    assert "within runs of 6 siblings" in result.stderr
