import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.formats.penn import format_tree
from tests import farm, toy

UNRELATED = [
    "My aunt sold the old boat.",
    "The miller is singing in the orchard.",
    "Lena likes honey.",
]


@pytest.fixture
def translator(farm_model):
    return Translator.load(farm_model)


def texts(translator, lines):
    return [result.text for result in translator.translate_all(lines)]


@pytest.mark.parametrize("preset", ["default", "paper"])
def test_one_changed_word_is_learnt_alone_and_spreads(farm_model, preset):
    translator = Translator.load(farm_model, preset=preset)
    before = texts(translator, UNRELATED)
    correction = translator.learn("My aunt bought a ladder.", "我姑姑买了一架扶梯。")
    assert correction.learnt == ("ladder → 扶梯",)
    again = translator.translate("My aunt bought a ladder.")
    assert (again.text, again.confidence) == ("我姑姑买了一架扶梯。", 1)
    other = translator.translate("Our neighbour sold a ladder.")
    assert other.text == "我们的邻居卖了一架扶梯。"
    (span,) = [span for span in other.spans if span.method == "correction"]
    assert (span.source, span.examples[0].file, span.examples[0].line) == (
        "ladder",
        "(corrections)",
        1,
    )
    assert (
        translator.translate("The ladder is heavy.").text
        == {
            "default": "梯子很重。",  # a stored sentence stays as it is
            "paper": "扶梯很重。",
        }[preset]
    )
    assert texts(translator, UNRELATED) == before
    translator.remove_correction(correction.id)
    assert translator.translate("Our neighbour sold a ladder.").text == "我们的邻居卖了一架梯子。"


def test_words_never_seen_are_aligned_where_links_were_imported(translator):
    source = "The cobbler borrowed a scythe from my uncle."
    assert translator.learn(source, "鞋匠向我叔叔借了一个镰刀。").learnt[:2] == (
        "cobbler → 鞋匠",
        "scythe → 镰刀",
    )
    result = translator.translate(source)
    linked = {(result.source_words[i], result.words[j].text) for i, j in result.links}
    assert {
        ("cobbler", "鞋匠"),
        ("scythe", "镰刀"),
        ("uncle", "叔叔"),
        ("borrowed", "借"),
    } <= linked
    assert texts(translator, ["The scythe is heavy.", "The cobbler likes honey."]) == [
        "镰刀很重。",
        "鞋匠喜欢蜂蜜。",
    ]


def test_a_phrase_is_not_learnt_word_by_word(translator):
    assert translator.learn("The water pump is heavy.", "抽水机很重。").learnt == (
        "water pump → 抽水机",
    )
    assert texts(translator, ["My aunt repaired the water pump.", "Lena drinks water."]) == [
        "我姑姑修好了抽水机。",
        "莉娜喝水。",
    ]


def test_a_new_order_is_learnt_with_substitution_nodes(translator):
    assert translator.translate("My aunt repaired the fence.").text == "我姑姑修好了篱笆。"
    correction = translator.learn("My aunt repaired the fence.", "我姑姑把篱笆修好了。")
    assert any("[" in tsc and "把" in tsc for tsc in correction.learnt)
    assert "把篱笆修好了" in translator.translate("The miller repaired the fence.").text
    assert "把水桶修好了" in translator.translate("The miller repaired the bucket.").text
    assert "把" not in translator.translate("The miller sold the fence.").text


def test_a_particle_is_not_learnt_as_part_of_a_noun(tmp_path):
    """Jieba takes 把门 for one word, and 把 stands where a new translation of `door` could."""
    moved = "Ito shut the gate . | 伊藤 把 大门 关 了 。 | 0-0 1-3 3-2 4-5\n" * 20
    door = "The door is heavy . | 门 很 重 。 | 1-0 2-1 3-2 4-3\n" * 3
    translator = Translator.load(farm.build_model(tmp_path, farm.PAIRS + moved + door))
    assert translator.learn("Lena repaired the door.", "莉娜把门修好了。").learnt
    assert translator.translate("The door is quiet.").text == "门很安静。"


def test_confirming_a_draft_teaches_nothing_new(translator):
    draft = translator.translate("Lena likes honey.").text
    assert translator.learn("Lena likes honey.", draft).learnt == ()


def test_a_correction_is_compared_with_the_draft_of_its_moment(translator):
    source, target = "My aunt bought a ladder.", "我姑姑买了一架扶梯。"
    translator.translate(source)
    term = translator.add_term("ladder", "扶梯")
    assert translator.learn(source, target).learnt == ()
    translator.remove_term(term.id)
    assert translator.translate(source).text == target
    assert translator.learn(source, target).learnt == ("ladder → 扶梯",)


def test_the_newest_correction_wins_and_one_of_the_same_source_replaces(translator):
    translator.learn("Lena likes honey.", "莉娜喜欢蜜糖。")
    translator.learn("The goat likes honey.", "山羊喜欢花蜜。")
    assert translator.translate("My aunt likes honey.").text == "我姑姑喜欢花蜜。"
    translator.remove_correction(2)
    translator.learn("Lena likes honey.", "莉娜喜欢蜂蜜。")
    assert [(c.id, c.learnt) for c in translator.corrections()] == [(3, ())]
    assert translator.translate("My aunt likes honey.").text == "我姑姑喜欢蜂蜜。"


def test_a_correction_comes_back_as_typed_and_around_other_placeholders(translator):
    translator.learn("Lena sold %d goats to <b>Ito</b>.", "莉娜把 %d 头羊卖给了<b>伊藤</b>。")
    assert texts(translator, [f"Lena sold {n} goats to <b>Ito</b>." for n in ("%d", "40")]) == [
        "莉娜把 %d 头羊卖给了<b>伊藤</b>。",
        "莉娜把 40 头羊卖给了<b>伊藤</b>。",
    ]
    translator.learn("Lena sold 2 goats.", "莉娜卖了两只山羊。")
    assert translator.translate("Lena sold 3 goats.").text == "莉娜卖了3只山羊。"


def test_a_line_break_in_a_correction_never_splits_an_output_line(translator):
    translator.learn("Lena likes honey.", "莉娜\r\n爱蜂蜜。")
    assert translator.translate("Lena likes honey.").text == "莉娜 爱蜂蜜。"


def test_each_sentence_of_a_corrected_line_is_in_force_alone(translator):
    translator.learn("The barn is heavy. Lena likes honey.", "谷仓很重。蜂蜜是莉娜的最爱。")
    assert translator.translate("Lena likes honey.").text == "蜂蜜是莉娜的最爱。"


def test_corrections_outlast_a_rebuild_but_not_a_change_of_language(tmp_path, cli):
    model = farm.build_model(tmp_path)
    Translator.load(model).learn("Lena likes honey.", "莉娜喜欢蜜糖。")
    farm.build_model(tmp_path, "\n".join(reversed(farm.PAIRS.splitlines()[3:])))
    assert Translator.load(model).translate("My aunt likes honey.").text == "我姑姑喜欢蜜糖。"
    files = tmp_path / "farm.en", tmp_path / "farm.zh"
    refused = cli(
        "build", *files, "--model", model, "--source-lang=en", "--target-lang=ja", status=1
    )
    assert (
        "learnt.sqlite: holds corrections or terms from en to zh, not from en to ja"
        in refused.output
    )


@pytest.mark.parametrize(
    ("source", "target", "cause"),
    [
        (" ", "空", "the source has no words"),
        ("Lena", "\n", "the translation has no words"),
        ("goat " * 251, "羊", "the source has over 250 words"),
        ("Lena", "\udcff", "not UTF-8"),
    ],
)
def test_an_unusable_pair_is_refused(translator, source, target, cause):
    with pytest.raises(EbmtError, match=cause):
        translator.learn(source, target)
    assert translator.corrections() == []


@settings(max_examples=40)
@given(case=toy.corpus_and_input(), data=st.data())
def test_any_correction_is_reproduced_and_leaves_other_results_sound(tmp_path, case, data):
    examples, tree = case
    (tmp_path / "model" / "learnt.sqlite").unlink(missing_ok=True)
    translator = Translator.load(toy.build_model(tmp_path, examples).folder)
    target = " ".join(data.draw(st.lists(st.sampled_from("xyzuv"), min_size=1, max_size=7)))
    translator.add_term("dog cat", "w")
    translator.learn(format_tree(tree), target, input_format="trees")
    assert translator.translate(format_tree(tree), input_format="trees").text == target
    for other, _, _ in examples:
        for result in translator.alternatives(other, 3, input_format="trees"):
            for word in result.words:
                step = result.steps[word.step]
                assert all(step.start <= source < step.end for source in word.sources)
