"""What a correction teaches must not spoil other sentences. The pairs are model-written."""

import shutil

import pytest
from hypothesis import given, settings

from ebmt_tsc import Translator
from ebmt_tsc.formats.penn import format_tree
from tests import farm, toy

GERMAN = """\
The goat is old . | Die Ziege ist alt . | 0-0 1-1 2-2 3-3 4-4
The boat is heavy . | Das Boot ist schwer . | 0-0 1-1 2-2 3-3 4-4
The bucket is heavy . | Der Eimer ist schwer . | 0-0 1-1 2-2 3-3 4-4
I paint the boat . | Ich streiche das Boot . | 0-0 1-1 2-2 3-3 4-4
I paint the gate . | Ich streiche das Tor . | 0-0 1-1 2-2 3-3 4-4
We feed the goat . | Wir füttern die Ziege . | 0-0 1-1 2-2 3-3 4-4
I have the boat . | Ich habe das Boot . | 0-0 1-1 2-2 3-3 4-4
I have the gate . | Ich habe das Tor . | 0-0 1-1 2-2 3-3 4-4
We sing today . | Wir singen heute . | 0-0 1-1 2-2 3-3
"""
NEGATED = (
    "Ito does not like ginger . | 伊藤 不 喜欢 生姜 。 | 0-0 2-1 3-2 4-3 5-4\n" * 12
    + "Ito does not like goats . | 伊藤 讨厌 山羊 。 | 0-0 3-1 4-2 5-3\n"
)
ENGINES = pytest.mark.parametrize("engine", ["tsc", "transfer"])


@pytest.fixture(scope="module")
def built_german(tmp_path_factory):
    return farm.build_model(tmp_path_factory.mktemp("german"), GERMAN, "de")


@pytest.fixture
def german(built_german, tmp_path):
    return shutil.copytree(built_german, tmp_path / "model")


def texts(translator, *lines):
    return [result.text for result in translator.translate_all(lines)]


@ENGINES
def test_one_word_for_a_negated_verb_is_not_learnt_for_the_verb(tmp_path, engine):
    translator = Translator.load(farm.build_model(tmp_path, farm.PAIRS + NEGATED), engine=engine)
    translator.learn("Lena does not like honey.", "莉娜讨厌蜂蜜。")
    assert texts(translator, "The goat likes honey.", "The goat does not like honey.") == [
        "山羊喜欢蜂蜜。",
        "山羊讨厌蜂蜜。",
    ]


@ENGINES
def test_an_idiom_is_learnt_whole(farm_model, engine):
    translator = Translator.load(farm_model, engine=engine)
    others = "Lena kicked the ladder.", "Lena sold the bucket.", "The bucket is quiet."
    before = texts(translator, *others)
    translator.learn("The miller kicked the bucket.", "磨坊主去世了。")
    assert texts(translator, *others) == before
    (idiom,) = texts(translator, "My aunt kicked the bucket.")
    assert idiom.startswith("我姑姑去世")
    assert "水桶" not in idiom


@ENGINES
def test_a_verb_that_moves_to_the_end_is_not_lost(german, engine):
    translator = Translator.load(german, engine=engine)
    translator.learn("I have repaired the boat.", "Ich habe das Boot repariert.")
    assert texts(translator, "I have repaired the gate.") == ["Ich habe das Tor repariert."]


def test_two_new_verbs_that_part_each_get_their_own_word(german):
    translator = Translator.load(german)
    translator.learn("I must sell the boat.", "Ich muss das Boot verkaufen.")
    assert texts(translator, "I must sell the gate.") == ["Ich muss das Tor verkaufen."]


def test_a_new_word_inside_a_short_phrase_is_learnt_alone_too(tmp_path):
    under = "The goat is under the ladder . | 山羊 在 梯子 下 。 | 1-0 3-1 3-3 5-2 6-4\n" * 5
    translator = Translator.load(farm.build_model(tmp_path, farm.PAIRS + under))
    translator.learn("The miller is under the gazebo.", "磨坊主在凉亭下。")
    assert texts(translator, "The gazebo is quiet.") == ["凉亭很安静。"]


@ENGINES
def test_a_negation_that_moves_is_not_lost(german, engine):
    translator = Translator.load(german, engine=engine)
    translator.learn("I do not paint the boat.", "Ich streiche das Boot nicht.")
    assert "nicht" in translator.translate("I do not paint the boat today.").text


@ENGINES
def test_a_first_words_capital_stays_at_the_start(german, engine):
    translator = Translator.load(german, engine=engine)
    translator.learn("The miller is old.", "Der Müller ist alt.")
    translator.learn("I sing today.", "Heute singe ich.")
    for text in texts(translator, "We feed the miller.", "We sing today too."):
        assert text[0].isupper()
        assert {"Der", "Wir", "Heute"}.isdisjoint(text.rstrip(".").split()[1:])


def test_a_loose_word_beside_a_new_one_is_not_put_beside_any_other(tmp_path):
    inside = "The goat is in the barn . | 山羊 在 谷仓 里 。 | 1-0 3-1 5-2 6-4\n" * 20
    translator = Translator.load(farm.build_model(tmp_path, farm.PAIRS + inside))
    translator.learn("Lena likes the ukulele.", "莉娜喜欢尤克里里。")
    assert texts(translator, "Lena likes the honey.") == ["莉娜喜欢蜂蜜。"]


@settings(max_examples=40)
@given(case=toy.corpus_and_input())
def test_confirming_any_draft_teaches_nothing(tmp_path, case):
    examples, tree = case
    (tmp_path / "model" / "learnt.sqlite").unlink(missing_ok=True)
    translator = Translator.load(toy.build_model(tmp_path, examples).folder)
    draft = translator.translate(format_tree(tree), input_format="trees").text
    assert translator.learn(format_tree(tree), draft, input_format="trees").learnt == ()
