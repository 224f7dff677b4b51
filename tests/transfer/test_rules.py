"""The notation, soundness, and rules made from pairs."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.lexicon.dictionary import Choice
from ebmt_tsc.transfer.gluing import glue
from ebmt_tsc.transfer.graphs import NONE, Node
from ebmt_tsc.transfer.hierarchy import TypeHierarchy
from ebmt_tsc.transfer.mappings import one_to_one, structural_mappings
from ebmt_tsc.transfer.matching import Match
from ebmt_tsc.transfer.notation import format_rule, parse_rule, read_rules
from ebmt_tsc.transfer.projection import project, projected_pair
from ebmt_tsc.transfer.rules import broken_condition, cut
from ebmt_tsc.transfer.selection import select_rules


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a*1 => b*1 [x c*1d]", "unsound, by condition 1: the downward mapping"),
        ("a*1 [x b*2] => c*1*2", "unsound, by condition 1: the upward mapping"),
        ("a*1 [x b*2] => c*1u [x d*1d*2u]", "unsound, by condition 2"),
        ("a*1 [x b*2] => c*2 [x d*1]", "unsound, by condition 3"),
        ("a*1 => b*2", r"\*2 is not a label"),
        ("a*1 [x b*1] => c*1", "a label of its own"),
        ("a*1 b => c*1", "one head outside brackets, not 2"),
        ("a*1 [x b => c*1", r"a \[ is not closed"),
        ("a*1 ] => c*1", "closes nothing"),
        ("a*1 => c*1 => d", "only one =>"),
        ('a*1 => "c*1', "cannot read"),
        ("a{x}*1 => c*1", "NAME=VALUE"),
        ("a*1", "expected MATCHING => CONSTRUCTION"),
        ("a*1 " + "[x b " * 200 + "=> c*1", "nested over"),
    ],
)
def test_a_bad_rule_is_refused_with_its_line(tmp_path, text, cause):
    (tmp_path / "my.rules").write_text(f"# A remark.\ntype pet: goat\n\na*1 =>\n  b*1\n{text}\n")
    with pytest.raises(EbmtError, match=f"my.rules, line 6: .*{cause}"):
        read_rules(tmp_path / "my.rules", TypeHierarchy())


@st.composite
def graphs(draw, words=None):
    size = draw(st.integers(1, 6))
    places = draw(st.permutations(range(size)))
    return [
        Node(
            draw(words) if words is not None else f"w{n}",
            "",
            draw(st.integers(0, n - 1)) if n else NONE,
            "x" * bool(n),
            place,
        )
        for n, place in enumerate(places)
    ]


@st.composite
def pairs(draw, words=None):
    source, target = draw(graphs()), draw(graphs(words))
    images = draw(st.permutations([*range(len(target)), *[NONE] * len(source)]))
    return structural_mappings(source, target, images[: len(source)])


def broken(rule):
    upward, downward = ({(n, i) for n, i in enumerate(m) if i != NONE} for m in rule[3:])
    return broken_condition(rule.matching, rule.construction, upward, downward)


def arc_rules(pair):
    arcs = [[node.parent, n] for n, node in enumerate(pair.matching) if n]
    return [(nodes, rule) for nodes in arcs if (rule := cut(pair, nodes))]


@given(pairs())
def test_figure_3_and_cutting_always_give_sound_rules(pair):
    assert [broken(pair), *(broken(rule) for _, rule in arc_rules(pair))] == [""] * (
        1 + len(arc_rules(pair))
    )


@given(
    pairs(st.text(max_size=4) | st.sampled_from(["_", "=>", "<value>", "\x1avalue", "a*1", "#"]))
)
def test_any_rule_can_be_written_and_read_back(pair):
    read = parse_rule(format_rule(pair))
    assert parse_rule(format_rule(read)) == read
    assert sorted(n.word for n in read.construction) == sorted(n.word for n in pair.construction)
    assert len(read.split_nodes()) == len(pair.split_nodes())


@given(pairs(), st.randoms())
def test_gluing_gives_one_tree_and_loses_no_word(pair, rng):
    given_, default = pair.matching, parse_rule("_*1 [x _*2] => _*1 [x _*2]")
    matches = [Match(rule, nodes, rng.random()) for nodes, rule in arc_rules(pair)]
    matches += [
        Match(default, [node.parent, n], rng.random()) for n, node in enumerate(given_) if n
    ]
    used = select_rules(given_, matches)
    nodes = [glue(used, given_, lambda n: [Choice((f"d{n}",), 1.0)])]
    for node in nodes:
        nodes += node.children
    assert len(nodes) == len(set(nodes))
    translated = {
        n for m in used for n, i in zip(m.nodes, m.rule.lexical_mapping, strict=True) if i != NONE
    }
    assert translated <= {node.source for node in nodes if node.wordings}


LINKS = st.dictionaries(st.tuples(st.integers(0, 5), st.integers(0, 5)), st.integers(1, 4))


@given(LINKS)
def test_links_are_reduced_as_a_greedy_scan_would(links):
    kept = []
    for i, j in sorted(links, key=lambda link: -links[link]):
        if all(i != a and j != b for a, b in kept):
            kept.append((i, j))
    sources, targets = np.array(list(links), np.int32).reshape(-1, 2).T
    chosen = one_to_one(sources, targets, np.array(list(links.values()), np.float32))
    assert {link for link, stays in zip(links, chosen, strict=True) if stays} == set(kept)


@given(graphs(), LINKS)
def test_a_projection_holds_each_target_word_once_and_needs_no_figure_3(source, links):
    links, words = [link for link in links if link[0] < len(source)], list("abcdef")
    found = project(
        np.array([node.parent for node in source], np.int32),
        np.zeros(len(source), bool),
        (np.array([0, len(source)], np.int32), np.array([0, 6], np.int32)),
        tuple(np.array(links, np.int32).reshape(-1, 2).T),
        np.ones(len(links), np.float32),
    )
    pair = projected_pair(source, words, found)
    written = [
        w for node in sorted(pair.construction, key=lambda n: n.place) for w in node.word.split()
    ]
    assert written == (words if links else [])
    again = structural_mappings(source, pair.construction, pair.lexical_mapping)
    assert (list(again.upward_mapping), again.construction) == (
        list(pair.upward_mapping),
        pair.construction,
    )
