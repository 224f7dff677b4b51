import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.learning.constraints.phrases import PhraseIndex
from ebmt_tsc.lexicon.inflection import base_forms
from ebmt_tsc.syntax.regrouping import with_constituents
from tests import toy

SEARCHES = [{"preset": "default"}, {"preset": "paper"}, {"engine": "transfer"}]


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize(
    ("term", "line", "gone"),
    [
        ("goat", "Lena bought a goat.", "山羊"),  # a sentence of the corpus
        ("goat", "My aunt sold 7 goats.", "山羊"),
        ("water pump", "My aunt repaired the Water Pumps.", "水泵"),
        ("buy", "My aunt bought a fence.", "买"),
        ("sold the old", "Our neighbour sold the old ladder.", "卖"),  # no constituent
        ("flumbox", "My aunt painted 3 flumboxes.", "flumbox"),
        ("Model 7", "Lena bought a Model 7.", "7"),
        ("C++", "Lena likes C++.", "C"),
    ],
)
def test_a_term_is_enforced_in_every_alternative(farm_model, search, term, line, gone):
    translator = Translator.load(farm_model, **search)
    translator.add_term(term, "甲·乙 X")
    for result in translator.alternatives(line, 4):
        assert result.text.count("甲·乙 X") == 1
        assert "(terms)" in [example.file for example in result.examples]
    assert gone not in translator.translate(line).text


@pytest.mark.parametrize("search", SEARCHES)
def test_a_correction_outranks_a_term_which_outranks_the_corpus(farm_model, search):
    translator, line = Translator.load(farm_model, **search), "My aunt likes honey."
    assert translator.translate(line).text == "我姑姑喜欢蜂蜜。"
    term = translator.add_term("honey", "蜜糖")
    assert translator.translate(line).text == "我姑姑喜欢蜜糖。"
    correction = translator.learn("Lena likes honey.", "莉娜喜欢花蜜。")
    term = translator.add_term("honey", "蜜浆")
    assert translator.translate(line).text == "我姑姑喜欢花蜜。"
    translator.remove_correction(correction.id)
    assert translator.translate(line).text == "我姑姑喜欢蜜浆。"
    translator.remove_term(term.id)
    assert translator.translate(line).text == "我姑姑喜欢蜂蜜。"


def test_the_longest_term_wins_and_capitals_must_match(farm_model):
    translator = Translator.load(farm_model)
    for term in (("water pump", "抽水机"), ("water", "清水"), ("IT", "信息部")):
        translator.add_term(*term)
    assert translator.translate("The water pump drinks water.").text == "抽水机喝清水。"
    assert "信息部" in translator.translate("Lena likes IT.").text
    assert "信息部" not in translator.translate("Lena likes it.").text


def test_a_correction_of_one_of_a_terms_words_leaves_the_term_alone(farm_model):
    translator = Translator.load(farm_model)
    translator.learn("Lena drinks water.", "莉娜喝清水。")
    translator.add_term("water pump", "抽水机")
    assert translator.translate("The water pump drinks water.").text == "抽水机喝清水。"


def test_a_stored_sentence_that_has_the_term_is_kept(farm_model):
    translator = Translator.load(farm_model)
    translator.add_term("goat", "山羊")
    assert translator.translate("Lena bought a goat.").steps[0].method == "memory"


def test_an_empty_term_is_refused(farm_model):
    with pytest.raises(EbmtError, match="the term has no words"):
        Translator.load(farm_model).add_term(" ... ", "空")


@pytest.mark.parametrize(
    ("word", "tag", "language", "base", "expected"),
    [
        ("mice", "NNS", "en", "mouse", True),
        ("saw", "VBD", "en", "see", True),
        ("saw", "NN", "en", "see", False),
        ("leaves", "VBZ", "en", "leaf", False),
        ("building", "NN", "en", "build", False),
        ("blorpped", "VBD", "en", "blorp", True),
        ("dateien", "W", "de", "datei", True),
        ("dateiname", "W", "de", "datei", False),
    ],
)
def test_base_forms(word, tag, language, base, expected):
    assert (base in base_forms(word, tag, language)) == expected


@given(*[st.lists(st.lists(st.sampled_from("ab"), min_size=1, max_size=3), max_size=6)] * 2)
def test_the_trie_finds_what_a_scan_does(phrases, choices):
    index, forms = PhraseIndex(), [sorted(set(each)) for each in choices]
    for n, phrase in enumerate(phrases):
        index.entries(phrase).append(n)
    scanned = [
        (start, start + len(phrase), n)
        for n, phrase in enumerate(phrases)
        for start in range(len(forms) - len(phrase) + 1)
        if all(word in forms[start + k] for k, word in enumerate(phrase))
    ]
    assert sorted((a, b, n) for a, b, found in index.find(forms) for n in found) == sorted(scanned)


@given(toy.trees(words="abcdefgh"), st.data())
def test_any_span_can_be_made_a_constituent(tree, data):
    words = tree.words()
    first = data.draw(st.integers(0, len(words) - 1))
    end = data.draw(st.integers(first + 1, len(words)))
    (parse,) = with_constituents(tree, [(first, end)]).alternatives
    assert parse.words() == words
    assert words[first:end] in [node.words() for node in parse.nodes()]
