import pytest
from hypothesis import given, settings

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.formats.penn import format_tree
from ebmt_tsc.syntax.tree import MAX_DEPTH
from tests import toy

pytestmark = pytest.mark.parametrize("preset", ["default", "paper"])


def test_a_new_sentence_from_raw_text(toy_model, preset):
    result = Translator.load(str(toy_model), preset=preset).translate("My uncle painted a boat.")
    assert result.text == "我叔叔画了一条船。"
    linked = {(result.source_words[i], result.words[j].text) for i, j in result.links}
    assert {("uncle", "叔叔"), ("painted", "画"), ("boat", "船")} <= linked
    assert 2 in {example.line for example in result.examples}


def test_a_line_of_two_sentences(toy_model, preset):
    result = Translator.load(toy_model, preset=preset).translate(
        "Lena painted a boat. My uncle likes ginger."
    )
    assert result.text == "莉娜画了一条船。我叔叔喜欢生姜。"
    assert (8, 10) in result.links


def test_every_line_gets_a_translation(toy_model, preset):
    lines = ["", " \t", "(((", "[] | |||", "<s> </s> <unk>", "😀\x00\x07", "goat " * 350]
    results = Translator.load(toy_model, preset=preset).translate_all(lines)
    assert [r.text.replace(" ", "") for r in results[:6]] == [
        "",
        "",
        "(((",
        "[]||||",
        "<s></s><unk>",
        "😀",
    ]
    assert results[6].text.count("山羊") == 350


def test_the_deepest_and_widest_trees(toy_model, preset):
    translator = Translator.load(toy_model, preset=preset)
    deep = "(NP (NN goat) " * (MAX_DEPTH - 1) + ")" * (MAX_DEPTH - 1)
    assert translator.translate(deep, input_format="trees").text.count("山羊") == MAX_DEPTH - 1
    wide = "(NP" + " (NN goat)" * 1000 + "{})"
    assert translator.translate(wide.format(""), input_format="trees").text.count("山羊") == 1000
    with pytest.raises(EbmtError, match="over 1000 words"):
        translator.translate(wide.format(" (NN goat)"), input_format="trees")


@settings(max_examples=40)
@given(case=toy.corpus_and_input())
def test_alternatives_are_distinct_ranked_and_traceable(tmp_path, preset, case):
    examples, tree = case
    translator = Translator.load(toy.build_model(tmp_path, examples).folder, preset=preset)
    results = translator.alternatives(format_tree(tree), 5, input_format="trees")
    assert (
        results[0].text == translator.translate(format_tree(tree), input_format="trees").text != ""
    )
    assert len({result.text for result in results}) == len(results) <= 5
    scores = [result.score for result in results if result.words]
    assert scores == sorted(scores, reverse=True)
    for result in results:
        for word in result.words:
            step = result.steps[word.step]
            assert all(step.start <= source < step.end for source in word.sources)
            assert not step.example or word.text in step.example.target


def test_wrong_arguments(toy_model, preset):
    with pytest.raises(EbmtError, match="beam must be"):
        Translator.load(toy_model, preset=preset, beam=0)
    with pytest.raises(EbmtError, match="input_format must be one of text, tokens, trees, forest"):
        Translator.load(toy_model, preset=preset).translate("a", input_format="xml")


def test_the_parse_that_the_examples_support_is_picked(tmp_path, preset):
    phrase = "(NP (NP (NN {})) (PP (IN of) (NP (NN {}) (NN {}))))"
    examples = [
        (phrase.format("roof", "tin", "farm"), "锡 农场 的 屋顶", "0-3 1-2 2-0 3-1"),
        (phrase.format("roof", "goat", "shed"), "山羊 棚 的 屋顶", "0-3 1-2 2-0 3-1"),
    ]
    translator = Translator.load(toy.build_model(tmp_path, examples * 2).folder, preset=preset)
    right = phrase.format("roof", "Ito", "Lee")
    wrong = "(X (X (X (NN roof) (IN of)) (NN Ito)) (NN Lee))"
    assert translator.translate(wrong, input_format="forest").text != "Ito Lee的屋顶"
    for line in (f"{wrong} {right}", f"{right}\t{wrong}"):
        assert translator.translate(line, input_format="forest").text == "Ito Lee的屋顶"
    with pytest.raises(EbmtError, match="line 1: the parses on this line differ in their words"):
        translator.translate(f"{right} (NN goat)", input_format="forest")


def test_marks_alone_are_copied_whatever_they_were_linked_to(tmp_path, preset):
    model = toy.build_model(tmp_path, [("(X (NN they) (-LRB- -LRB-))", "她们", "1-0")])
    assert Translator.load(model.folder, preset=preset).translate("(((").text == "((("


def test_what_is_no_string_is_refused(built_german, preset):
    translator = Translator.load(built_german, preset=preset)
    for call in (lambda: translator.translate(None), lambda: translator.complete("Open", None)):
        with pytest.raises(EbmtError, match="expected a string, not NoneType"):
            call()
