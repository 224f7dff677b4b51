"""Each check warns of its own fault, and lets a sound translation pass."""

import json

import pytest
from click.testing import CliRunner

from ebmt_tsc import Translator
from ebmt_tsc.checks.markers import count_markers
from ebmt_tsc.cli.main import main
from ebmt_tsc.languages.records import language
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import open_model
from ebmt_tsc.translating.proofreading import Proofreader
from tests.localised import built, po


@pytest.mark.parametrize(
    ("source", "target", "kinds"),
    [
        ("The door is new.", "Die Tür ist neu.", []),
        ("The door is not empty.", "Die Tür ist leer.", ["negation"]),
        ("The door is new.", "Die Tür ist nicht neu.", ["negation"]),
        ("The door is not clean.", "Die Tür ist unsauber.", []),
        ("Open the door now", "Die door jetzt öffnen", ["untranslated"]),
        ("Open the door до Москвы", "Die Tür до Москвы öffnen", ["untranslated"]),
        ("Open the door λ", "Die Tür λ öffnen", []),
        ("Lock/Unlock the door", "Die Tür Lock/Unlock", ["untranslated"]),
        ("Open the empty door", "Die Tür öffnen", ["omission"]),
        ("Open door B", "Tür öffnen", ["omission"]),
        ("Open door A now", "Tür A jetzt öffnen", []),
        ("Move 25 rows", "52 Zeilen verschieben", ["number"]),
        ("Move 1,500.5 rows", "1.500,5 Zeilen verschieben", []),
        ("Move 2 rows", "Zwei Zeilen verschieben", []),
        ("Move -4 rows", "4 Zeilen verschieben", ["number"]),
        ("Move 1,000 rows", "1,0 Zeilen verschieben", ["number"]),
        ("Move 7 rows", "Zeilen verschieben", ["number"]),
        ("Open <b>it</b>", "</b>Es<b> öffnen", ["slot"]),
        ("Open <b>it</b> now", "Jetzt<b>,</b> öffnen", ["slot"]),
        ("Open %s", "Öffnen", ["slot"]),
        ("Move %s %d", "%d %s verschieben", ["slot"]),
        ("Move %s %d", "%2$d %1$s verschieben", []),
    ],
)
def test_a_pair(built_german, source, target, kinds):
    doubts = Proofreader(open_model(built_german)).doubts(Segment(source), target)
    assert [doubt.kind for doubt in doubts] == kinds


def test_an_unlisted_languages_negation_is_learnt_from_its_pairs():
    verbs = {"sing": "lumo", "run": "tarvo", "eat": "pesku", "read": "vindo", "swim": "gorla"}
    pairs = [(f"We {verb}", f"Ni {word}") for verb, word in verbs.items()]
    pairs += [(f"We do not {verb}", f"Ni {word}zek") for verb, word in verbs.items()]
    markers = count_markers(pairs, language("en"), language("qaa")).target
    assert [markers.negations_in(text) for text in ("Ni dormuzek", "Ni dormu")] == [1, 0]


def test_a_negation_that_cannot_be_translated_is_named_and_lowers_the_confidence(tmp_path):
    pairs = [
        ("Water this plant.", "Bu bitkiyi sulayın."),
        ("Do this.", "Bunu yapın."),
        ("Do not.", "Sakın."),
    ]
    translator = Translator.load(built(tmp_path, "tr", po(pairs)))
    result = translator.translate("Do not water this plant.")
    assert "negation" in [doubt.kind for doubt in result.warnings]
    assert result.confidence < 0.25


def test_the_command_exits_with_1_if_it_warns(cli, german, tmp_path):
    file = tmp_path / "de.po"
    file.write_text(po([("The door is new.", "Die Tür ist neu.")]), encoding="utf-8")
    assert cli("check", file, "--model", german).stdout == ""
    cli("terms", "add", "door", "Pforte", "--model", german)
    draft = '\n#, fuzzy\nmsgid "The row is new."\nmsgstr "Die Zeile ist nicht neu."\n'
    file.write_text(file.read_text(encoding="utf-8") + draft, encoding="utf-8")
    assert "de.po:4: term: " in cli("check", file, "--model", german, status=1).stdout
    lines = cli("check", file, "--model", german, "--json", status=1).stdout.splitlines()
    found = [(row["line"], row["warnings"][0]["kind"]) for row in map(json.loads, lines)]
    assert found == [(4, "term"), (8, "negation")]


def test_a_failure_may_be_translated_by_a_negated_verb(tmp_path):
    pairs = [
        (f"{noun} failed", f"{word} nie wyszło")
        for noun, word in (("Baking", "Pieczenie"), ("Washing", "Pranie"), ("Sewing", "Szycie"))
    ]
    pairs += [("It is not here", "Tego tu nie ma"), ("Baking", "Pieczenie"), ("failed", "wyszło")]
    reader = Proofreader(open_model(built(tmp_path, "pl", po(pairs))))
    kinds = [
        [d.kind for d in reader.doubts(Segment(source), "Pranie nam nie wyszło")]
        for source in ("Our washing failed", "Our washing")
    ]
    assert ["negation" in own for own in kinds] == [False, True]


def test_a_word_that_the_memory_negates_is_not_used_by_itself(tmp_path):
    pairs = [
        (f"{en} is forbidden", f"{de} ist nicht erlaubt")
        for en, de in (("Singing", "Singen"), ("Baking", "Backen"), ("Running", "Rennen"))
    ]
    pairs += [
        ("Singing is not loud", "Singen ist nicht laut"),
        ("forbidden", "nicht erlaubt"),
        ("is", "ist"),
    ]
    reader = Proofreader(open_model(built(tmp_path, "de", po(pairs))))
    for target, is_reversed in ("erlaubt", True), ("nicht erlaubt", False), ("verboten", False):
        doubts = reader.doubts(Segment("Dancing is forbidden"), f"Tanzen ist {target}")
        assert ("negation" in [doubt.kind for doubt in doubts]) == is_reversed


def test_a_negation_is_found_across_the_words_of_an_unspaced_draft():
    markers = count_markers(
        [("It is not here", "ありません")], language("en"), language("ja")
    ).target
    assert markers.negations_in("あり ま せん") == 1


def test_a_guess_from_another_lemma_is_named_but_another_ending_is_not(tmp_path):
    translator = Translator.load(
        built(tmp_path, "de", po([("option", "Wahl"), ("the option", "die Wahl"), ("the", "die")]))
    )
    kinds = [
        [d.kind for d in translator.translate(text).warnings] for text in ("options", "optional")
    ]
    assert kinds == [[], ["guess"]]


def test_a_first_plural_form_may_have_the_count_that_its_singular_lacks(built_german, tmp_path):
    rule = "nplurals=3; plural=(n%10==1 ? 0 : n%10==2 ? 1 : 2);"
    message = ("One door", "%d doors"), ("%d Tür", "%d Türen", "%d Türen")
    (path := tmp_path / "a.po").write_text(po([message], "de", rule), encoding="utf-8")
    result = CliRunner().invoke(main, ["check", str(path), "--model", str(built_german)])
    assert "of 3 segments" in result.output and "slot" not in result.output
