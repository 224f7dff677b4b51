import json

import pytest

from ebmt_tsc import Translator
from ebmt_tsc.adviser import consultation
from ebmt_tsc.adviser.attribution import Attribution
from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.result import Method
from ebmt_tsc.store import glosses
from tests import memories

SOURCE, ADVICE = "Soon the rusty gate squeaks.", "Bald quietscht das rostige Gatter."


@pytest.fixture
def advised(german, scripted):
    return Translator.load(german, adviser="scripted")


def test_each_word_says_where_it_came_from(advised, scripted):
    scripted.answers[SOURCE] = ADVICE
    result = advised.translate(SOURCE)
    assert result.text == ADVICE
    assert result.adviser_words == ("Bald", "quietscht", "rostige")
    (word,) = (word for word in result.words if word.text == "Gatter")
    assert "Gatter" in result.spans[word.step].examples[0].target
    assert [result.source_words[i] for i in word.sources] == ["gate"]
    assert 0 < result.confidence < 1


def test_a_compound_of_the_engines_words_is_supported(advised, scripted):
    scripted.answers["Soon the boat gate squeaks."] = "Bald quietscht das Bootsgatter."
    result = advised.translate("Soon the boat gate squeaks.")
    assert result.text == "Bald quietscht das Bootsgatter."
    assert result.adviser_words == ("Bald", "quietscht")


def test_the_engines_translation_is_an_alternative(german, advised, scripted):
    scripted.answers[SOURCE] = ADVICE
    plain = Translator.load(german).translate(SOURCE)
    found = advised.alternatives(SOURCE, 12)
    assert plain.adviser_words is None
    assert found[0].text == ADVICE and plain.text in [result.text for result in found]
    assert [r.score for r in found] == sorted((r.score for r in found), reverse=True)


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        ("Open the gate.", "Öffne das Gatter."),
        ("Lena sold 7 goats.", "Lena verkaufte 7 Ziegen."),
        (
            "Lena paints the old horse behind the house today.",
            "Lena streicht heute das alte Pferd hinter dem Haus.",
        ),
        ("%s: 12", "%s: 12"),
    ],
)
def test_it_is_not_asked_about_an_exact_or_repaired_match(advised, scripted, source, wanted):
    assert (advised.translate(source).text, scripted.asked) == (wanted, [])


def test_a_close_paragraph_is_left_alone_but_for_untranslated_words(advised, scripted):
    stored = "Lena paints the old boat behind the house today. The boat is not heavy. "
    advised.translate(stored + "The horse paints.")
    assert scripted.asked == []
    scripted.answers[SOURCE] = ADVICE
    assert advised.translate(stored + SOURCE).text.endswith(ADVICE)
    scripted.answers["The horse paints."] = "Das Pferd malt."
    assert advised.translate("The horse paints.").text == "Das Pferd malt."


def test_it_is_not_asked_about_more_than_it_can_hold(german, advised, scripted):
    source = "the extraordinarily rusty gate and " * 6 + "the boat"
    assert advised.translate(source).text == Translator.load(german).translate(source).text
    assert scripted.asked == []


def test_slots_and_unknown_characters_are_hidden_from_it(advised, scripted):
    scripted.answers["Soon X1 squeaks near X2 X3."] = "Bald quietscht X1 nahe X2 X3."
    result = advised.translate("Soon {name} squeaks near `a<b` ☃.")
    assert result.text == "Bald quietscht {name} nahe `a<b` ☃."


def test_a_stand_in_differs_from_the_sources_words(advised, scripted):
    scripted.answers["Soon X1 squeaks near XX1."] = "Bald quietscht X1 nahe XX1."
    assert advised.translate("Soon X1 squeaks near %s.").text == "Bald quietscht X1 nahe %s."


def test_it_is_shown_no_shouting(advised, scripted):
    scripted.answers[SOURCE.lower()] = ADVICE
    assert advised.translate(SOURCE.upper()).text == ADVICE.upper()


def test_paired_tags_go_back(advised, scripted):
    scripted.answers[SOURCE] = ADVICE
    result = advised.translate('Soon the rusty <a href="x">gate</a> squeaks.')
    assert result.text == 'Bald quietscht das rostige <a href="x">Gatter</a>.'


@pytest.mark.parametrize(
    ("source", "shown", "faulty"),
    [
        (SOURCE, SOURCE, "Bald quietscht das rostige rostige Gatter."),
        (SOURCE, SOURCE, "Bald quietscht."),
        (
            "The old horse is heavy today.",
            "The old horse is heavy today.",
            "Ce vieux cheval semble lourd.",
        ),
        (SOURCE, SOURCE, "Bald quietscht das rostige Gatter"),
        (SOURCE, SOURCE, "Bald quietscht das жук Gatter."),
        (SOURCE, SOURCE, "Bald quietscht das rostige Gatter %s."),
        (SOURCE, SOURCE, "Bald quietscht (das rostige Gatter."),
        (SOURCE, SOURCE, "Bald quietscht das rostige Gatter nicht."),
        (
            "Soon 12 rusty gates squeak.",
            "Soon 12 rusty gates squeak.",
            "Bald quietschen 13 rostige Gatter.",
        ),
        ("Soon the USB gate squeaks.", "Soon the USB gate squeaks.", "Bald quietscht das Gatter."),
        ("Soon %s squeaks loudly.", "Soon X1 squeaks loudly.", "Bald quietscht es laut."),
        ("Soon %s squeaks at %d.", "Soon X1 squeaks at X2.", "Bei X2 quietscht bald X1."),
        (
            "Open the old heavy boat, Lena.",
            "Open the old heavy boat, Lena.",
            "Open the old heavy boat, Lena.",
        ),
    ],
)
def test_its_faults_are_kept_out(advised, scripted, source, shown, faulty):
    scripted.answers[shown] = faulty
    found = advised.alternatives(source, 5)
    assert scripted.asked == [shown]
    assert faulty.replace("X1", "%s").replace("X2", "%d") not in [result.text for result in found]


def test_terms_hold_for_its_words(advised, scripted):
    scripted.answers[SOURCE] = ADVICE
    forbidden = advised.add_term("rusty", "rostige", forbidden=True)
    assert "rostige" not in advised.translate(SOURCE).text
    advised.remove_term(forbidden.id)
    advised.add_term("gate", "Tor")
    shown = "Soon the rusty Tor squeaks."
    scripted.answers[shown] = ADVICE
    assert "Tor" in advised.translate(SOURCE).text
    scripted.answers[shown] = "Bald quietscht das rostige Tor."
    result = advised.translate(SOURCE)
    assert result.text == scripted.answers[shown]
    assert result.steps[result.words[-2].step].method is Method.TERM


def test_it_is_asked_again_if_it_overrules_a_well_worn_word(advised, scripted, monkeypatch):
    scripted.answers[SOURCE] = "Bald quietscht das rostige Tor."
    scripted.answers["Soon the rusty Gatter squeaks."] = ADVICE
    assert advised.translate(SOURCE).text == scripted.answers[SOURCE]
    monkeypatch.setattr(consultation, "_WELL_WORN", 3)
    assert advised.translate(SOURCE).text == ADVICE


def test_corrections_hold_for_its_words(advised, scripted):
    scripted.answers[SOURCE] = ADVICE
    advised.learn("The gate is heavy.", "Das Tor ist schwer.")
    shown = "Soon the rusty Tor squeaks."
    scripted.answers[shown] = ADVICE
    assert "Tor" in advised.translate(SOURCE).text
    scripted.answers[shown] = "Bald quietscht das rostige Tor."
    assert advised.translate(SOURCE).text == scripted.answers[shown]
    advised.learn(SOURCE, "Gleich knarrt das Tor.")
    assert advised.translate(SOURCE).text == "Gleich knarrt das Tor."


def test_the_explanation_tells_its_words_apart(cli, german, scripted):
    scripted.answers[SOURCE] = ADVICE
    options = ("--model", german, "--adviser", "scripted")
    shown = cli("explain", SOURCE, *options).stdout
    assert "rostige    (from the adviser alone)" in shown
    result = json.loads(cli("explain", SOURCE, "--json", *options).stdout)
    methods = {w["text"]: result["steps"][w["step"]]["method"] for w in result["words"]}
    assert methods["rostige"] == "adviser" != methods["Gatter"]
    assert result["adviser_words"] == ["Bald", "quietscht", "rostige"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("in.po", f'msgid "{SOURCE}"\nmsgstr ""\n'),
        (
            "in.xlf",
            memories.xliff_1(
                f'<trans-unit id="1"><source>{SOURCE}</source></trans-unit>', 'target-language="de"'
            ),
        ),
        (
            "in.xlf",
            memories.xliff_2(f"<segment><source>{SOURCE}</source></segment>", 'trgLang="de"'),
        ),
        ("in.tmx", memories.tmx([(SOURCE, "")], ("en", "de"))),
        (
            "in.ts",
            f'<TS language="de"><context><name>c</name><message><source>{SOURCE}</source><translation type="unfinished"/></message></context></TS>',
        ),
    ],
)
def test_a_filled_file_marks_the_segment(cli, german, scripted, tmp_path, name, text):
    scripted.answers[SOURCE] = ADVICE
    (tmp_path / name).write_text(text)
    filled = cli("decode", tmp_path / name, "--model", german, "--adviser", "scripted").stdout
    assert ADVICE in filled
    assert "by the adviser; no example supports: Bald, quietscht, rostige" in filled


def test_a_function_word_does_not_pass_for_a_content_word(advised, monkeypatch):
    monkeypatch.setattr(glosses, "_COMMON_COUNT", 4)
    pipeline = advised._pipeline
    source = ["gate", "rusty"]
    draft = Rendition(0.0, [], [], [])
    found = Attribution(pipeline.model.store, pipeline.checks.glosses, source, [draft]).rendition(
        [TargetWord("ist", (1,)), TargetWord("rostig", (1,))]
    )
    assert [word.sources for word in found.words] == [(), (1,)]
