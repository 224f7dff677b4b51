"""A near match changes only where its source did."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import Levenshtein

from ebmt_tsc import Translator
from ebmt_tsc.memory.difference import difference
from ebmt_tsc.memory.nearest import NearestSources
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import open_model
from tests import farm
from tests.localised import built, po

NOON = "Nothing was sent, because the {} had been taken away before noon."


@pytest.fixture(scope="module")
def translator(built_german):
    return Translator.load(built_german)


@pytest.mark.parametrize(
    ("source", "wanted"),
    [
        (
            "Pick a color for the email that you cannot receive.",
            "Farbe der unzustellbaren Nachricht wählen.",
        ),
        (
            "Pick A Colour For The E-mail, That You Can’t Recieve",
            "Farbe der unzustellbaren Nachricht wählen",
        ),
        ("The card is empty?", "Die Karte ist leer?"),
        ("Keep 30 copies in {folder} for now.", "Vorerst bleiben in „{folder}“ 30 Kopien."),
        ("Keep -3 copies in %s for now.", "Vorerst bleiben in „%s“ -3 Kopien."),
        ("Read <i>the rules</i> before you begin.", "Vorab <i>die Regeln</i> lesen."),
        ("Read the rules before you begin.", "Vorab die Regeln lesen."),
        (
            "Ingo would like to borrow your bicycle until the weekend.",
            "Bis zum Wochenende hätte Ingo gern Ihr Rad.",
        ),
        (NOON.format("card"), "Mittags fehlte die Karte schon, daher ging nichts raus."),
    ],
)
def test_only_what_differs_is_changed(translator, source, wanted):
    result = translator.translate(source)
    assert (result.text, result.warnings) == (wanted, ())
    assert 50 <= result.match <= 99


def test_the_difference_is_marked_and_each_word_has_its_origin(translator):
    source = NOON.format("card")
    result = translator.translate(source)
    ((near,),) = [result.near_matches]
    assert [source[a:b] for a, b in near.input_ranges] == ["card"]
    assert [near.example.source[a:b] for a, b in near.stored_ranges] == ["lamp"]
    first, *others = result.spans
    assert (first.method, first.examples[0]) == ("near", near.example)
    assert [(span.source, span.target) for span in others] == [("card", "Karte")]


def test_a_difference_that_is_not_followed_is_named(translator):
    result = translator.translate("Greta would like to borrow your bicycle until that weekend.")
    assert result.text == "Bis zum Wochenende hätte Greta gern Ihr Rad."
    assert [(w.kind, "“the”" in w.message, "“that”" in w.message) for w in result.warnings] == [
        ("difference", True, True)
    ]


@pytest.mark.parametrize(
    ("source", "negated"), [("The box is not empty.", True), ("The box is new.", False)]
)
def test_a_changed_negation_is_followed(translator, source, negated):
    assert ("nicht" in translator.translate(source).text) == negated


def test_values_go_where_the_translator_put_them_or_are_named(tmp_path):
    pairs = [
        ("Lend %s to %s", "An %2$s %1$s verleihen"),
        ("Chill to -6 degrees", "Auf -6 Grad kühlen"),
        ("Stay 30 feet away", "9 Meter Abstand halten"),
        ("Ring 2 bells 2 times", "2 Mal 2 Glocken läuten"),
    ]
    lines = [
        "Lend {book} to {friend}",
        "Lend %d to %s",
        "Chill to 4 degrees",
        "Stay 60 feet away",
        "Ring 3 bells 5 times",
    ]
    *sure, converted, twice = Translator.load(built(tmp_path, "de", po(pairs))).translate_all(lines)
    assert [(result.text, result.warnings) for result in sure] == [
        ("An {friend} {book} verleihen", ()),
        ("An %2$s %1$d verleihen", ()),
        ("Auf 4 Grad kühlen", ()),
    ]
    assert converted.match < 99
    assert {converted.warnings[0].kind, twice.warnings[0].kind} == {"number"}


def test_no_translation_begins_with_an_examples_comma(tmp_path):
    pairs = [("Leave", ", gehen"), ("Stay", "Bleiben"), ("Now", "Jetzt")]
    assert (
        Translator.load(built(tmp_path, "de", po(pairs))).translate("Leave quietly").text[0] != ","
    )


words = st.lists(st.sampled_from(["a", "b", "C", "c", "3", "%s", ",", "."]), min_size=1, max_size=9)


@given(words, words)
def test_a_difference_holds_each_word_once_and_in_order(stored, new):
    same, hunks, ending = difference(stored, new)
    for side, kept, sentence in ((0, same, stored), (1, same.values(), new)):
        changed = [n for hunk in (*hunks, ending) for n in hunk[side]]
        assert sorted([*kept, *changed]) == list(range(len(sentence)))
    assert [same[i] for i in sorted(same)] == sorted(same.values())
    assert all(
        stored[i].lower() == new[j].lower() or {stored[i], new[j]} == {"3", "%s"}
        for i, j in same.items()
    )


@given(st.lists(st.integers(-1, 24), min_size=1, max_size=8))
def test_the_index_finds_what_a_scan_would(built_german, query):
    store = open_model(built_german).store
    start, count = store.source.start, len(store.origins.line)
    sources = [store.source.word[start[n] : start[n + 1]].tolist() for n in range(count)]
    best = max(Levenshtein.normalized_similarity(query, source) for source in sources)
    found = NearestSources(store, count).find(query, 1)
    assert (found[0][0] if found else 0) == pytest.approx(best, abs=1e-6)


RESPELT = [
    "colour",
    "color",
    "e",
    "-",
    "mail",
    "email",
    "cannot",
    "can",
    "not",
    "recieve",
    "receive",
    "Ingo",
    "the",
    "lamp",
    "card",
    "3",
    ",",
    "%s",
]


@given(
    st.lists(st.tuples(st.integers(0, 12), st.integers(0, 3), st.sampled_from(RESPELT)), max_size=3)
)
def test_the_quick_test_passes_every_match_that_needs_no_engine(translator, changes):
    pipeline, source = translator._pipeline, "Pick a colour for the e-mail that you can't receive."
    words = pipeline.model.text.source_words(source)
    match = pipeline.memory.nearest(words, Segment(source))
    for start, length, word in changes:
        words[start : start + length] = [word]
    match, edits = (
        replace(match, words=words, text=" ".join(words)),
        pipeline.passages.repairer.safe_edits,
    )
    assert edits.may_suffice(match) or edits.plan(match).hunks


def test_a_new_compound_takes_the_place_of_both_its_parts(tmp_path):
    pairs = """\
Always lock the old side gate at night . | Nachts immer das alte Neben - Gatter abschließen . | 0-1 1-7 2-2 3-3 4-4 5-6 6-0 7-0 8-8
The main gate is heavy . | Das Hauptgatter ist schwer . | 0-0 1-1 2-1 3-2 4-3 5-4
Open the main gate . | Öffne das Hauptgatter . | 0-0 1-1 2-2 3-2 4-3
Paint the main gate . | Streiche das Hauptgatter . | 0-0 1-1 2-2 3-2 4-3
Mend a gate . | Flicke ein Gatter . | 0-0 1-1 2-2 3-3
"""
    translator = Translator.load(farm.build_model(tmp_path, pairs, "de"))
    found = translator.alternatives("Always lock the old main gate at night.", 3)
    assert found[0].text == "Nachts immer das alte Hauptgatter abschließen."
    assert not any("gatter-Gatter" in other.text for other in found)


def test_a_match_that_the_engine_writes_again_names_its_difference(tmp_path):
    pairs = """\
Never drive a non - electric car here . | Hier nie ein nichtelektrisches Auto fahren . | 0-1 1-5 2-2 5-3 6-4 7-0 8-6
The car is old . | Das Auto ist alt . | 0-0 1-1 2-2 3-3 4-4
"""
    translator = Translator.load(farm.build_model(tmp_path, pairs, "de"))
    result = translator.translate("Never drive a electric car here.")
    assert result.text == "Hier nie ein nichtelektrisches Auto fahren."
    assert any(w.kind == "difference" and "non" in w.message for w in result.warnings)
