import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sacrebleu.metrics import BLEU

from ebmt_tsc import Translator
from ebmt_tsc.evaluation.bleu_statistics import References, bleu
from ebmt_tsc.evaluation.significance import paired_bootstrap
from ebmt_tsc.text.writing import write_lines
from tests import toy

WORDS = st.lists(st.sampled_from("ab"), min_size=1, max_size=9)


@given(st.lists(st.tuples(WORDS, WORDS, WORDS), min_size=1, max_size=5))
def test_summed_statistics_give_sacrebleus_score(rows):
    total = np.sum([References(references).statistics(words) for words, *references in rows], 0)
    output, *references = (
        [" ".join(words) for words in column] for column in zip(*rows, strict=True)
    )
    expected = BLEU(smooth_method="none").corpus_score(output, references).score
    assert bleu(total) == pytest.approx(expected, abs=0.6 * (expected == 0) + 1e-6)


def test_the_bootstrap_tells_a_lead_from_luck():
    right = [f"a b c d {n}" for n in range(60)]

    def spoilt(lines):
        return ["a b x d" if n in lines else line for n, line in enumerate(right)]

    def p(ours, other):
        return paired_bootstrap(spoilt(ours), spoilt(other), [right], "en").p_value

    assert p(range(5), range(25)) < 0.01
    assert 0.2 < p(range(10), range(49, 60)) < 0.8
    assert p(range(5), range(5)) == 1


def test_eval_against(cli, tmp_path):
    write_lines(tmp_path / "right", ["a b c d e"] * 9)
    write_lines(tmp_path / "wrong", ["a b c d x"] * 9)
    command = ("eval", tmp_path / "right", tmp_path / "right", "--target-lang", "en")
    assert "BLEU  +33.13  against 66.87" in cli(*command, "--against", tmp_path / "wrong").stdout


def test_tuning_learns_a_preference_repeats_itself_and_outlasts_a_rebuild(cli, tmp_path):
    """The dev set wants the boundary word that the default weights leave out."""
    examples = [("(NN goat)", "山羊", "0-0")] * 2 + [("(NN goat)", "山羊 呀", "0-0")]
    model = toy.build_model(tmp_path, examples).folder
    sources = [f"(X (X A{n}) (X B) (X C) (NN goat))" for n in range(300)]
    write_lines(tmp_path / "dev", [*sources, "", "(NN goat)"])
    write_lines(tmp_path / "ref", [*(f"A{n} B C山羊呀" for n in range(300)), "", "山羊"])

    def output():
        return Translator.load(model).translate(sources[0], input_format="trees").text

    def tuned():
        log = cli(
            "tune", tmp_path / "dev", tmp_path / "ref", "--model", model, "--input-format", "trees"
        )
        assert "left out 1 lines" in log.stderr
        return json.loads((model / "weights.json").read_text())

    assert output() == "A0 B C山羊"
    assert tuned() == tuned()
    toy.build_model(tmp_path, [*examples, ("(NN boat)", "船", "0-0")])
    assert output() == "A0 B C山羊呀"


def test_tuning_that_gains_nothing_on_held_out_lines_keeps_the_old_weights(cli, tmp_path):
    """Fitting could raise BLEU on the two lines it saw, but each wants the other's opposite."""
    examples = [("(NN goat)", "山羊", "0-0"), ("(NN goat)", "山羊 呀", "0-0")]
    model = toy.build_model(tmp_path, examples).folder
    (model / "weights.json").write_text('{"words": 0.25}')
    write_lines(tmp_path / "dev", [f"(X (X A{n}) (X B) (X C) (NN goat))" for n in range(2)])
    write_lines(tmp_path / "ref", ["A0 B C山羊呀", "A1 B C山羊"])
    log = cli("tune", tmp_path / "dev", tmp_path / "ref", "--model", model, "--input-format=trees")
    assert "kept the old weights" in log.stdout
    assert (model / "weights.json").read_text() == '{"words": 0.25}'
