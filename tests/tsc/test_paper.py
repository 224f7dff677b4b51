"""The paper's worked examples, its three factors, and the back-offs."""

import math

import pytest

from ebmt_tsc.decoding.assemble import engine_translation
from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.formats.penn import parse_tree
from ebmt_tsc.lm.model import LanguageModel
from ebmt_tsc.store.model import open_model
from ebmt_tsc.tsc.paper.decoder import PaperDecoder
from ebmt_tsc.tsc.paper.generation import Factors
from tests import toy


def translate(model, tree, **factors):
    return engine_translation(
        model, PaperDecoder(model, factors=Factors(**factors)), Line([parse_tree(tree)])
    )


def methods(translation):
    return [f"{step.category}:{step.method}" for step in translation.steps]


def test_mary_is_one_maximal_tsc(toy_model):
    result = translate(open_model(toy_model), toy.MARY[0])
    assert result.text == "玛丽从她朋友那里借了一本书。"
    assert methods(result) == ["ROOT:tsc"]
    assert list(result.links) == toy.parsed([toy.MARY])[0][2]
    assert [(e.file, e.line) for e in result.examples] == [("toy.en", 1)]


def test_figure_2b_a_partial_subtree_with_two_substitution_nodes(toy_model):
    tree = toy.MARY[0].replace("book", "boat").replace("her) (NN friend", "my) (NN uncle")
    result = translate(open_model(toy_model), tree)
    assert result.text == "玛丽从我叔叔那里借了一条船。"
    assert [(s.start, s.end, s.example.line) for s in result.steps] == [
        (0, 8, 1),
        (5, 7, 3),
        (2, 4, 2),
    ]


def test_a_leaf_that_matched_by_category_takes_its_own_translation(toy_model):
    result = translate(open_model(toy_model), toy.MARY[0].replace("her", "my"))
    assert result.text == "玛丽从我朋友那里借了一本书。"
    assert methods(result) == ["ROOT:tsc", "PRP$:leaf"]


def test_table_1_the_model_decides_on_the_boundary_word(tmp_path):
    got_down = (
        "(S (NP (PRP He)) (VP (VBD got) (PRT (RP down)) (PP (IN {}) (NP (DT the) (NN bus)))) (. .))"
    )
    got_alms = (
        "(S (NP (PRP He)) (VP (VBD got) (NP (DT the) (NNS alms))"
        " (PP (IN {}) (NP (DT the) (NN government)))) (. .))"
    )
    examples = [
        toy.MARY,
        (got_down.format("at"), "他 在 公共汽车 下来 。", "0-0 1-3 2-3 3-1 5-2 6-4"),
        (got_alms.format("via"), "他 通过 政府 得到 救助金 。", "0-0 1-3 3-4 4-1 6-2 7-5"),
    ]
    text = [f"{who} 从 政府 那里 得到 救助金 。" for who in "你我她"] + ["我 从 公共汽车 下来 。"]
    model = toy.build_model(tmp_path, examples, text)
    assert translate(model, got_down.format("from")).text == "他从公共汽车下来。"
    alms = translate(model, got_alms.format("from"))
    assert alms.text == "他从政府那里得到救助金。"
    assert [word.text for word in alms.words if word.is_boundary_word] == ["那里"]
    assert (
        translate(model, got_alms.format("from"), boundary_words=False).text
        == "他从政府得到救助金。"
    )


def play(noun, verb, translation):
    return (f"(VP (VB play) (NP (NN {noun})))", f"{verb} {translation}", "0-0 1-1")


def test_the_matching_score_alone_changes_the_output(tmp_path):
    examples = [play("violin", "拉", "小提琴"), play("tennis", "打", "网球")]
    model = toy.build_model(tmp_path, examples, dictionary=["cello\t大提琴", "badminton\t羽毛球"])
    inputs = [play(noun, "", "")[0] for noun in ("cello", "badminton")]
    assert [translate(model, tree).text for tree in inputs] == ["拉大提琴", "打羽毛球"]
    assert len({translate(model, tree, matching_score=False).text[0] for tree in inputs}) == 1


def test_the_translation_probability_alone_changes_the_output(tmp_path):
    examples = [("(NP (NN bank))", target, "0-0") for target in ("河岸", "银行")]
    examples += [("(VP (VB bank))", "银行", "0-0")] * 3
    model = toy.build_model(tmp_path, examples, ["河岸"] * 5)
    assert translate(model, "(NP (NN bank))").text == "银行"
    assert translate(model, "(NP (NN bank))", translation_probability=False).text == "河岸"


@pytest.mark.parametrize("word", ["河岸", "银行"])
def test_the_language_model_alone_changes_the_output(tmp_path, word):
    examples = [("(NP (NN bank))", target, "0-0") for target in ("河岸", "银行")]
    assert translate(toy.build_model(tmp_path, examples, [word] * 3), "(NP (NN bank))").text == word


def test_a_string_that_few_examples_have_is_no_candidate(tmp_path):
    tree = "(NP (JJ old) (NN bank))"
    examples = [(tree, "老 银行", "0-0 1-1")] * 3 + [(tree, "银行", "0-0 1-0")]
    model = toy.build_model(tmp_path, examples, ["银行"] * 30)
    assert translate(model, tree).text == "老银行"
    assert translate(model, tree, least_share=0).text == "银行"


def test_candidates_have_the_input_words_that_the_best_match_has(tmp_path):
    tree = "(NP (DT a) (NN bank))"
    examples = [
        (tree, "一 家 银行", "0-0 1-2"),
        (tree.replace("DT a", "DT this"), "这 银行", "0-0 1-1"),
    ]
    model = toy.build_model(tmp_path, examples, ["一 银行"] * 30)
    assert translate(model, tree).text == "一家银行"
    assert translate(model, tree, same_words=False).text == "一银行"


def test_the_score_is_equation_6(tmp_path):
    examples = [
        ("(VP (VB do) (VB sing) (ADVP (RB badly)))", "唱 歌 差", "1-0 1-1 2-2"),
        ("(VB sing)", "唱", "0-0"),
        ("(VB do)", "做", "0-0"),
        ("(ADVP (RB well))", "好", "0-0"),
    ]
    model = toy.build_model(tmp_path, examples)
    result = translate(model, "(VP (VB do) (VB sing) (ADVP (RB well)))")
    assert result.text == "唱歌好"
    p_lm = LanguageModel(model.language_model).log_probability("唱歌好", sentence=True)
    matching = (4 + 0.01) * 2
    p_tm = math.sqrt(1 / 2 * (2 / 3 + 1 / 3) / 2)  # do: null; sing: its mean; ADVP: left out
    assert result.score == pytest.approx(p_lm + math.log(matching * p_tm), abs=1e-4)


def test_the_baseline_takes_the_most_frequent_string(tmp_path):
    examples = [("(NP (NN bank))", target, "0-0") for target in ("河岸", "银行", "银行")]
    model = toy.build_model(tmp_path, examples, ["河岸"] * 30)
    assert translate(model, "(NP (NN bank))", language_model=False).text == "银行"


@pytest.mark.parametrize(
    ("tree", "text", "steps"),
    [
        ("(NP (DT a) (NN goat))", "一本山羊", "ROOT:join NP:relaxed NN:leaf"),
        ("(X (NN ginger) (NNS boats))", "生姜船", "ROOT:join X:join NN:dictionary NNS:dictionary"),
        ("(X (NNP McKay) (NN GPS))", "McKay GPS", "ROOT:join X:join NNP:copy NN:copy"),
        (
            toy.MARY[0].replace("Mary", "Ito"),
            "Ito从她朋友那里借了一本书。",
            "ROOT:tsc NP:relaxed NNP:copy",
        ),
    ],
)
def test_back_off_happens_only_where_the_strict_search_fails(tmp_path, tree, text, steps):
    result = translate(
        toy.build_model(tmp_path, [toy.MARY, *toy.EXAMPLES[1:]], ["一 本"] * 9), tree
    )
    assert (result.text, methods(result)) == (text, steps.split())
