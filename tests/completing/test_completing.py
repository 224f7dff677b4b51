import gc

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_tsc import Translator
from ebmt_tsc.translating import passages


@pytest.fixture(scope="module")
def translator(built_german):
    return Translator.load(built_german)


@pytest.mark.parametrize(
    ("source", "prefix", "expected"),
    [
        ("The door is not new.", "", "Die Tür ist nicht neu."),
        ("The door is not new.", "Die Tür ist ni", "Die Tür ist nicht neu."),
        ("The door is not new.", "Die Pforte", "Die Pforte ist nicht neu."),
        ("The door is not new.", "Die Pforte  ", "Die Pforte  ist nicht neu."),
        ("The door is not new.", "die tü", "die tür ist nicht neu."),
        ("The door is not new.", "Die Tür ist keineswegs neu.", "Die Tür ist keineswegs neu."),
        ("The door is not new.", "Die Fäh", "Die Fähre ist nicht neu."),
        ("Keep 12 copies in %s for now.", "Vorerst liegen ", "Vorerst liegen in „%s“ 12 Kopien."),
        ("Read <b>the rules</b> before you begin.", "Zuerst <", "Zuerst <b>die Regeln</b> lesen."),
        ("Open %(name)s", "Zeige %(na", "Zeige %(name)s"),
    ],
)
def test_what_was_typed_is_continued(translator, source, prefix, expected):
    assert translator.complete(source, prefix).text.startswith(expected)


def test_an_unspaced_script_is_continued(built_farm):
    text = Translator.load(built_farm).complete("My aunt sold a ladder.", "昨天我姑").text
    assert text.startswith("昨天我姑姑")
    assert text.endswith("梯子。")


def test_an_offered_word_names_its_example(translator):
    result = translator.complete("The door is not new.", "Die Pforte ")
    examples = {word.text: result.steps[word.step].example for word in result.words}
    assert examples["Pforte"] is None
    assert examples["neu"].source == "The door is not new."


def test_only_the_first_keystroke_searches(translator, monkeypatch):
    translator.complete("The box is new.", "")
    monkeypatch.delattr(passages.Passages, "searched")
    assert len(translator.complete("The box is new.", "Jene K").text) > len("Jene Kiste")


def test_a_correction_counts_at_the_next_keystroke(german):
    translator = Translator.load(german)
    assert translator.complete("Open the door", "Die ").text == "Die Tür öffnen"
    translator.learn("Open the door", "Die Pforte aufmachen")
    assert translator.complete("Open the door", "Diese P").text == "Diese Pforte aufmachen"


@settings(max_examples=150)
@given(
    st.sampled_from(["", " ", "The door is empty.\nOpen <b>%s</b>", "&Open", "Close the row"]),
    st.lists(
        st.sampled_from(
            ["Die", "Tür", " ", "\n", "<b>", "</b>", "%s", "%", ".", "İ", "ß", "u\u0308"]
        )
        | st.text(max_size=2),
        max_size=6,
    ).map("".join),
)
def test_any_prefix_is_kept_exactly(translator, source, prefix):
    result = translator.complete(source, prefix)
    assert result.text.startswith(prefix)
    assert len(result.spans) == len(result.steps)


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_the_garbage_collector_is_left_as_it_was(translator, switch):
    switch()
    before = gc.isenabled()
    translator.complete("The door is not new.", "Die Pf")
    after = gc.isenabled()
    gc.enable()
    assert after == before
