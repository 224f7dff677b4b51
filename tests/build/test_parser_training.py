import pytest
import torch
from stanza.models.constituency.tree_reader import read_trees

from ebmt_tsc.build.parser.constituency import new_parser
from ebmt_tsc.build.parser.recipe import train_compact_parser
from ebmt_tsc.build.parser.teacher_forcing import transition_scores
from ebmt_tsc.config import ParserSettings
from ebmt_tsc.formats.penn import format_tree
from ebmt_tsc.syntax.checkpoints import read_checkpoint
from ebmt_tsc.syntax.parser import COMPACT_PARSER, parse_sentences
from ebmt_tsc.text.writing import write_lines
from tests import toy

TREES = [tree for tree, _, _ in toy.parsed(toy.EXAMPLES)]


def test_batched_scores_equal_stanzas_step_by_step():
    torch.manual_seed(0)
    model = new_parser(TREES).eval()
    scores, gold = transition_scores(model, [TREES[:1], TREES[1:]])
    stepwise = model.analyze_trees(read_trees("\n".join(map(format_tree, TREES))))
    expected = sum(result.predictions[0].score.item() for result in stepwise)
    assert scores.gather(1, gold[:, None]).sum().item() == pytest.approx(expected, abs=1e-3)


def _width(folder):
    return read_checkpoint(folder / "constituency.pt")["params"]["config"]["hidden_size"]


def test_the_recipe_learns_a_tiny_treebank(tmp_path):
    for name, copies in (("train.trees", 10), ("dev.trees", 1)):
        write_lines(tmp_path / name, map(format_tree, TREES[1:] * copies))
    write_lines(tmp_path / "text", [" ".join(TREES[1].words()), ""])
    train_compact_parser(tmp_path, tmp_path / "weights", epochs=60, text=tmp_path / "text")
    assert _width(tmp_path / "weights") == _width(COMPACT_PARSER) < new_parser(TREES).hidden_size
    settings = ParserSettings(folder=tmp_path / "weights")
    assert parse_sentences(settings, "en", [tree.words() for tree in TREES[1:]]) == TREES[1:]
