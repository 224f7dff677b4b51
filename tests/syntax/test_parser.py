import json
import shutil

import numpy as np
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
from ebmt_tsc.syntax import layers
from ebmt_tsc.syntax.checkpoints import read_checkpoint
from ebmt_tsc.syntax.compact_parser import CompactParser
from ebmt_tsc.syntax.parser import COMPACT_FILES, COMPACT_PARSER, parse_lines, parse_sentences
from ebmt_tsc.syntax.row_cache import RowCache
from ebmt_tsc.syntax.stanza_models import load_installed, parse_tagged

COMPACT = ParserSettings()
SENTENCES = [s.split() for s in ("The old man painted a boat .", "Does she like ginger ?", "Stop")]
TAGGED = [
    tuple(x.split("/"))
    for x in ["the/DT", "goat/NN", "ran/VBD", "to/TO", "of/IN", ",/,", "and/CC", "who/WP"]
]


@pytest.fixture(scope="module", params=layers.INSTRUCTIONS)
def ours(request):
    """The shipped parser, with each set of kernels that this processor can run."""
    layers.use_instructions(request.param)
    yield CompactParser(*(COMPACT_PARSER / name for name in COMPACT_FILES))
    layers.use_instructions(layers.INSTRUCTIONS[-1])


@pytest.fixture(scope="module")
def installation(tmp_path_factory):
    """The shipped weights, laid out as Stanza lays out its own."""
    folder = tmp_path_factory.mktemp("stanza")
    for name, kind in zip(COMPACT_FILES, ("pos", "constituency", "pretrain"), strict=True):
        (folder / "en" / kind).mkdir(parents=True)
        shutil.copy(COMPACT_PARSER / name, folder / "en" / kind / "small.pt")
    needs_vectors = {"dependencies": [{"model": "pretrain", "package": "small"}]}
    english = {
        "lang_name": "English",
        "tokenize": {"small": {}},
        "pos": {"small": {}},
        "constituency": {"small": needs_vectors},
    }
    (folder / "resources.json").write_text(json.dumps({"en": english}))
    return folder


@pytest.fixture(scope="module")
def stanzas(installation):
    return load_installed("en", "small", installation)


@pytest.fixture(scope="module")
def treebank_by_stanza(shared_data, stanzas):
    gold = read_treebank(shared_data / "treebank-en" / "test.trees", 40)[::5]
    return stanzas.parse([tree.words() for tree in gold])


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
    assert score.f1 > 78.4


def test_the_treebank_gets_stanzas_tags_and_brackets(ours, treebank_by_stanza):
    assert ours.parse([tree.words() for tree in treebank_by_stanza]) == treebank_by_stanza


@settings(max_examples=12)
@given(st.lists(st.lists(st.sampled_from(TAGGED), min_size=1, max_size=12), min_size=1, max_size=8))
def test_our_greedy_loop_equals_stanzas(ours, stanzas, sentences):
    words, tags = zip(*(zip(*tagged, strict=True) for tagged in sentences), strict=True)
    with torch.inference_mode():
        assert ours.bracketer.bracket(words, tags) == stanzas.bracket(sentences)


def test_a_tree_does_not_depend_on_the_batch(ours):
    assert ours.parse([*SENTENCES, []])[:-1] == [ours.parse([words])[0] for words in SENTENCES]


@given(st.lists(st.lists(st.integers(0, 9), max_size=8)))
def test_a_full_cache_gives_the_same_rows(batches):
    def compute(keys):
        return np.array([[key, -key] for key in keys], np.float32)

    cache = RowCache(compute, 2, capacity=4)
    for keys in batches:
        table, rows = cache.look_up(keys)
        assert table[rows].tolist() == compute(keys).tolist()


@pytest.mark.parametrize("zipped", [False, True])
def test_checkpoints_are_read_as_torch_reads_them(tmp_path, zipped):
    matrix = torch.arange(12.0).reshape(3, 4)
    saved = {"model": {"whole": matrix, "view": matrix.T[1:]}, "names": ["a"]}
    torch.save(saved, tmp_path / "saved.pt", _use_new_zipfile_serialization=zipped)
    read = read_checkpoint(tmp_path / "saved.pt")
    assert read["names"] == ["a"]
    assert {k: v.tolist() for k, v in read["model"].items()} == {
        k: v.tolist() for k, v in saved["model"].items()
    }


@pytest.mark.parametrize("damage", ["cut off", "empty", "swapped", "not plain data"])
def test_damaged_weights_name_the_remedy(tmp_path, damage):
    file = shutil.copytree(COMPACT_PARSER, tmp_path / "parser") / "constituency.pt"
    if damage == "not plain data":
        torch.save(torch.nn.Linear(1, 1), file)
    else:
        other = (COMPACT_PARSER / "tagger.pt").read_bytes()
        file.write_bytes(
            {"cut off": file.read_bytes()[:-9], "empty": b"", "swapped": other}[damage]
        )
    with pytest.raises(EbmtError, match="make parser"):
        parse_sentences(ParserSettings(folder=file.parent), "en", SENTENCES)


def test_a_failed_parse_spoils_only_its_own_sentence(stanzas):
    network = stanzas.bracket.args[0]

    class Failing:
        def parse_tagged_words(self, sentences, batch):
            if [("bad", "JJ")] in sentences:
                raise ValueError
            return network.parse_tagged_words(sentences, batch)

    good = [("goats", "NNS"), ("eat", "VBP")]
    trees = parse_tagged(Failing(), [good, [("bad", "JJ")], good])
    assert trees[0] == trees[2] == parse_tagged(network, [good])[0]
    assert format_tree(trees[1]) == "(ROOT (X (JJ bad)))"


def test_installed_models_go_through_stanzas_own_pipeline(installation):
    installed = ParserSettings("stanza", "small", installation)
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
            if "constituency" in processors:
                raise FileNotFoundError
            self.processors = processors

        def __call__(self, sentences):
            words = [(2, "NOUN", "nsubj"), (0, "VERB", "root")]
            fields = [
                {"id": n, "text": "x", "head": h, "upos": u, "deprel": d}
                for n, (h, u, d) in enumerate(words, 1)
            ]
            return stanza.Document([fields] * len(sentences))

    monkeypatch.setattr(stanza, "Pipeline", Pipeline)
    kinds = "tokenize", "pos", "lemma", "depparse", "constituency"
    listing = {"de": {kind: {"default": {}} for kind in kinds}}
    (tmp_path / "resources.json").write_text(json.dumps(listing))
    (tree,) = parse_sentences(
        ParserSettings("stanza", folder=tmp_path), "de", [["Ziegen", "fressen"]]
    )
    assert format_tree(tree) == "(ROOT (root (nsubj (NOUN Ziegen)) (VERB fressen)))"
