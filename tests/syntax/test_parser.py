import json
import shutil
from functools import cache

import pytest
import stanza
import torch
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.build.parser.treebank import read_treebank
from ebmt_tsc.config import ParserSettings
from ebmt_tsc.evaluation.brackets import score_parses
from ebmt_tsc.formats.penn import format_tree, parse_tree
from ebmt_tsc.syntax.parser import COMPACT_FILES, COMPACT_PARSER, parse_lines, parse_sentences
from ebmt_tsc.syntax.stanza_models import load_compact, parse_tagged

COMPACT = ParserSettings()
SENTENCES = [s.split() for s in ("The old man painted a boat .", "Does she like ginger ?", "Stop")]
TAGGED = [
    tuple(x.split("/"))
    for x in ["the/DT", "goat/NN", "ran/VBD", "to/TO", "of/IN", ",/,", "and/CC", "who/WP"]
]


@cache
def shipped():
    return load_compact(*(COMPACT_PARSER / name for name in COMPACT_FILES))


def test_the_shipped_parser_parses():
    assert parse_sentences(COMPACT, "en", SENTENCES)[0] == parse_tree(
        "(S (NP (DT The) (JJ old) (NN man)) (VP (VBD painted) (NP (DT a) (NN boat))) (. .))"
    )


def test_words_come_back_unchanged():
    lines = [["(", "(", "|||", "<s>", "😀", "’s", "x" * 500], ["A", ".", "B", "."], ["go"] * 240]
    assert [tree.words() for tree in parse_lines(COMPACT, "en", lines)] == lines


def test_weights_fit_in_25_megabytes():
    assert sum((COMPACT_PARSER / name).stat().st_size for name in COMPACT_FILES) < 25e6


def test_f1_on_the_treebank(shared_data):
    gold = read_treebank(shared_data / "treebank-en" / "test.trees", 40)
    score = score_parses(gold, parse_sentences(COMPACT, "en", [tree.words() for tree in gold]))
    assert len(gold) == 1298
    assert score.f1 > 75.9


@settings(max_examples=30)
@given(st.lists(st.lists(st.sampled_from(TAGGED), min_size=1, max_size=12), min_size=1, max_size=8))
def test_our_greedy_loop_equals_stanzas(sentences):
    bracket = shipped().bracket
    with torch.inference_mode():
        assert bracket(sentences) == parse_tagged(bracket.args[0], sentences)


def test_a_failed_parse_spoils_only_its_own_sentence():
    network = shipped().bracket.args[0]

    class Failing:
        def parse_tagged_words(self, sentences, batch):
            if [("bad", "JJ")] in sentences:
                raise ValueError
            return network.parse_tagged_words(sentences, batch)

    good = [("goats", "NNS"), ("eat", "VBP")]
    trees = parse_tagged(Failing(), [good, [("bad", "JJ")], good])
    assert trees[0] == trees[2] == parse_tagged(network, [good])[0]
    assert format_tree(trees[1]) == "(ROOT (X (JJ bad)))"


def test_installed_models_go_through_stanzas_own_pipeline(tmp_path):
    """Laid out as an installation, our weights must give the same trees as by our own route."""
    for name, kind in zip(COMPACT_FILES, ("pos", "constituency", "pretrain"), strict=True):
        (tmp_path / "en" / kind).mkdir(parents=True)
        shutil.copy(COMPACT_PARSER / name, tmp_path / "en" / kind / "small.pt")
    needs_vectors = {"dependencies": [{"model": "pretrain", "package": "small"}]}
    english = {
        "lang_name": "English",
        "tokenize": {"small": {}},
        "pos": {"small": {}},
        "constituency": {"small": needs_vectors},
    }
    (tmp_path / "resources.json").write_text(json.dumps({"en": english}))
    installed = ParserSettings("stanza", "small", tmp_path)
    assert parse_sentences(installed, "en", SENTENCES) == parse_sentences(COMPACT, "en", SENTENCES)


@pytest.mark.parametrize(
    ("models", "remedy"), [("stanza", "ebmt-tsc download parser en"), ("compact", "make parser")]
)
def test_missing_models_name_the_remedy(tmp_path, models, remedy):
    with pytest.raises(EbmtError, match=remedy):
        parse_sentences(ParserSettings(models, folder=tmp_path), "en", SENTENCES)


def test_a_language_without_a_parser_gets_binary_trees():
    (tree,) = parse_sentences(COMPACT, "de", [["Ziegen", "fressen", "."]])
    assert format_tree(tree).startswith("(ROOT (X (W Ziegen) (X (W fressen) (PUNCT .))))")


def test_an_installed_dependency_parser_serves_where_there_is_no_other(monkeypatch, tmp_path):
    class Pipeline:
        def __init__(self, language, processors, **_):
            self.processors = set(processors.split(",")) - {"constituency"}

        def __call__(self, sentences):
            words = [(2, "NOUN", "nsubj"), (0, "VERB", "root")]
            fields = [
                {"id": n, "text": "x", "head": h, "upos": u, "deprel": d}
                for n, (h, u, d) in enumerate(words, 1)
            ]
            return stanza.Document([fields] * len(sentences))

    monkeypatch.setattr(stanza, "Pipeline", Pipeline)
    (tree,) = parse_sentences(
        ParserSettings("stanza", folder=tmp_path), "de", [["Ziegen", "fressen"]]
    )
    assert format_tree(tree) == "(ROOT (root (nsubj (NOUN Ziegen)) (VERB fressen)))"
