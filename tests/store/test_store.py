import json
import math
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.store.model import open_model
from ebmt_tsc.store.nodes import production
from ebmt_tsc.syntax.heads import paper_tree
from tests import toy

CORPORA = st.lists(toy.examples(), min_size=1, max_size=4)


@given(CORPORA)
def test_the_index_finds_what_a_scan_finds(examples):
    store = toy.store_of(examples)
    nodes = [node for tree, _, _ in toy.parsed(examples) for node in paper_tree(tree).nodes()]
    for query in nodes:
        number, head = store.productions.get(production(query)), query.headword
        alike = [n for n, node in enumerate(nodes) if production(node) == production(query)]
        assert sorted(store.index.find(store.nodes, number)) == alike
        found = store.index.find(store.nodes, number, store.source_words.get(head))
        assert found.tolist() == [n for n in alike if nodes[n].headword == head]


@given(CORPORA)
def test_spans_and_consistency_by_their_definitions(examples):
    store = toy.store_of(examples)
    nodes = store.nodes
    links = [
        (i + store.source.start[n], j + store.target.start[n])
        for n, (_, _, pairs) in enumerate(toy.parsed(examples))
        for i, j in pairs
    ]
    for n in range(len(nodes.size)):
        words = range(nodes.first_word[n], nodes.end_word[n])
        reached = [j for i, j in links if i in words]
        span = range(min(reached), max(reached) + 1) if reached else range(0)
        assert range(nodes.span_start[n], nodes.span_end[n]) == span
        assert nodes.consistent[n] == (
            bool(span) and all(i in words for i, j in links if j in span)
        )


def test_a_leaf_takes_the_mean_of_its_links_or_null():
    store = toy.store_of(
        [("(NN a)", "x y", "0-0 0-1"), ("(NN a)", "x", "0-0"), ("(NN a)", "x", "")]
    )
    expected = [(0.5 + 0.25) / 2, 0.5, 0.25]
    assert store.leaf_log_probability.tolist() == pytest.approx(list(map(math.log, expected)))


@pytest.fixture
def moved(toy_model, tmp_path):
    return shutil.copytree(toy_model, tmp_path / "moved", ignore=shutil.ignore_patterns("stages"))


def test_a_model_can_be_moved_without_its_stages(moved):
    translation = Translator.load(moved).translate(toy.MARY[0], input_format="trees")
    assert translation.text == "玛丽从她朋友那里借了一本书。"


def test_a_cut_off_file_is_named(moved):
    file = next(moved.glob("data-*/nodes.size.npy"))
    file.write_bytes(file.read_bytes()[:-4])
    with pytest.raises(EbmtError, match=r"nodes.size.npy: is missing or cut off"):
        open_model(moved)


@pytest.mark.parametrize(
    ("manifest", "message"), [({"format_version": 99}, "upgrade"), ([], "damaged"), ({}, "damaged")]
)
def test_a_manifest_that_is_not_ours(moved, manifest, message):
    (moved / "manifest.json").write_text(json.dumps(manifest))
    with pytest.raises(EbmtError, match=f"manifest.json: .*{message}"):
        open_model(moved)
