"""What the translator wrote comes back as it was written, by its rank."""

import json
import subprocess
import sys

import pytest

from ebmt_tsc import Translator
from tests.localised import POLISH_RULE, built, po

AS_WRITTEN = [
    ("Leave now?", "Partir maintenant\u00a0?"),
    ("The inn is full.", "L’auberge  est complète."),
    ("See https://example.org/en/map first.", "Voir d’abord https://example.org/fr/plan."),
    ("Salt &amp; pepper", "Sel et poivre"),
    ("Stop", "Arrêter"),
    ("STOP", "ARRÊT"),
    ("Stop ", "Halte "),
    ("One\nTwo\n", "Un\n\nDeux\n"),
    ("...", "…"),
    ("Cafe\u0301", "Cafe\u0301"),
    ("word " * 300 + "end", "mot " * 300 + "fin"),
    (
        "The ferry leaves at dawn.  Tickets are sold on board.",
        "Le bac part à l’aube.\u2003Les billets s’achètent à bord.",
    ),
]
PLURALS = [
    (("%d apple", "%d apples"), ("%d jabłko", "%d jabłka", "%d jabłek")),
    (("%d window", "%d windows"), ("%d okno", "%d okna", "%d okien")),
    (
        ("Hide %d apple", "Hide %d apples"),
        ("Ukryj %d jabłko", "Ukryj %d jabłka", "Ukryj %d jabłek"),
    ),
    ("Hide", "Ukryj"),
    ("Chairs", "Krzesła"),
    ("Chair", "Krzesło"),
]


@pytest.fixture(scope="module")
def french(tmp_path_factory):
    contexts = [("Light", "Lumière", "noun"), ("Light", "Léger", "weight")]
    return built(tmp_path_factory.mktemp("french"), "fr", po([*AS_WRITTEN, *contexts]))


@pytest.fixture(scope="module")
def polish(tmp_path_factory):
    return built(tmp_path_factory.mktemp("polish"), "pl", po(PLURALS, "pl", POLISH_RULE))


@pytest.mark.parametrize("engine", ["tsc", "transfer"])
def test_every_pair_comes_back_byte_for_byte(french, engine):
    results = Translator.load(french, engine=engine).translate_all([s for s, _ in AS_WRITTEN])
    assert [(r.text, r.match, r.warnings) for r in results] == [(t, 100, ()) for _, t in AS_WRITTEN]


def test_the_context_chooses(french):
    translate = Translator.load(french).translate
    found = [translate("Light", context) for context in ("noun", "weight", "lamp")]
    assert [(r.text, r.match) for r in found] == [
        ("Lumière", 101),
        ("Léger", 101),
        ("Lumière", 100),
    ]


def test_a_new_paragraph_reuses_each_known_sentence(french):
    result = Translator.load(french).translate("Tickets are sold on board. The inn is full.")
    assert result.text == "Les billets s’achètent à bord. L’auberge  est complète."
    assert result.match == 99


def test_an_exact_match_loads_no_parser(french):
    script = (
        "import sys; from ebmt_tsc import Translator;"
        f"print(Translator.load({str(french)!r}).translate('Stop').match,"
        "[name for name in sys.modules if 'compact' in name or name == 'torch'])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "100 []\n"


def test_the_rank_is_context_date_file_and_frequency(tmp_path):
    def tmx(*units):
        body = "".join(
            f'<tu{date}>{notes}<tuv xml:lang="en"><seg>{s}</seg></tuv><tuv xml:lang="de"><seg>{t}</seg></tuv></tu>'
            for s, t, year, notes in units
            for date in [f' changedate="{year}0101T000000Z"' * bool(year)]
        )
        return f'<tmx version="1.4"><header srclang="en"/><body>{body}</body></tmx>'

    own_place = '<prop type="file">a.txt</prop><prop type="prev">x</prop><prop type="next">y</prop>'
    first = tmx(
        ("Leave", "Gehen", 2024, ""),
        ("Bank", "Ufer", 0, ""),
        *[("Seat", word, 0, "") for word in ("Sitz", "Platz", "Platz")],
        ("Bat", "Schläger", 0, ""),
    )
    second = tmx(
        ("Leave", "Weg", 2020, ""), ("Bank", "Bank", 0, ""), ("Bat", "Fledermaus", 0, own_place)
    )
    results = Translator.load(built(tmp_path, "de", first, second)).translate_all(
        ["Leave", "Bank", "Seat", "Bat"]
    )
    assert [result.text for result in results] == ["Gehen", "Bank", "Platz", "Schläger"]


def filled(cli, model, folder, messages, *options):
    (folder / "in.po").write_text(po(messages, "pl", POLISH_RULE), encoding="utf-8")
    return cli("decode", folder / "in.po", "--model", model, *options)


def forms(text):
    return [
        json.loads(line.split(" ", 1)[1])
        for line in text.splitlines()
        if line.startswith("msgstr[")
    ]


def test_every_plural_form_comes_back_and_a_number_picks_one(cli, polish, tmp_path):
    output = filled(cli, polish, tmp_path, [(PLURALS[0][0], [""] * 3)]).stdout
    assert forms(output) == list(PLURALS[0][1])
    results = Translator.load(polish).translate_all(["1 apple", "23 apples", "12 apples"])
    assert [result.text for result in results] == ["1 jabłko", "23 jabłka", "12 jabłek"]


def test_a_new_plural_takes_each_form_from_examples_of_that_form(cli, polish, tmp_path):
    output = filled(
        cli, polish, tmp_path, [(("Hide %d window", "Hide %d windows"), [""] * 3)]
    ).stdout
    assert forms(output) == ["Ukryj %d okno", "Ukryj %d okna", "Ukryj %d okien"]
    unknown = filled(
        cli, polish, tmp_path, [(("Hide %d chair", "Hide %d chairs"), [""] * 3)]
    ).stdout
    assert "no example of “chairs” in this plural form" in unknown


def test_a_job_accepts_strong_matches_leaves_weak_ones_and_counts_them(cli, polish, tmp_path):
    messages = [("Hide", ""), ("Hide.", ""), ("Nothing is like this", "")]
    done = filled(cli, polish, tmp_path, messages, "--accept", 100, "--min-match", 60)
    exact, near, weak = done.stdout.split("\n\n")[1:]
    assert ("fuzzy" in exact, "fuzzy" in near, 'msgstr ""' in weak) == (False, True, True)
    assert 'msgstr "Ukryj"' in exact
    assert "100: 1, 85-99: 1, 70-84: 0, 50-69: 0, under 50: 1" in done.stderr


def test_a_correction_changes_its_own_source_alone(german):
    translator = Translator.load(german)
    translator.learn("The lamp is not empty.", "Die Leuchte ist ungeleert\u00a0!")
    translator.learn("Door", "Pforte", context="garden")
    assert translator.translate("The lamp is not empty.").text == "Die Leuchte ist ungeleert\u00a0!"
    assert translator.translate("The lamp is empty.").text == "Die Lampe ist leer."
    assert translator.translate("Door", "garden").text == "Pforte"
    assert translator.translate("Open the door").text == "Die Tür öffnen"


def test_a_term_is_put_in_cleanly_or_else_named(tmp_path):
    pairs = [
        ("Key", "Ключ"),
        ("New key", "Новый ключ"),
        ("Old key", "Старый ключ"),
        ("Key removal", "Удаление ключа"),
        ("New", "Новый"),
        ("Old", "Старый"),
        ("Removal", "Удаление"),
    ]
    translator = Translator.load(built(tmp_path, "ru", po(pairs)))
    translator.add_term("key", "ключ")
    kept = translator.translate("Key removal")
    assert (kept.text, kept.match, kept.warnings) == ("Удаление ключа", 100, ())
    translator.add_term("key", "код")
    clean, inflected = translator.translate_all(["New key", "Key removal"])
    assert (clean.text, clean.match, clean.warnings) == ("Новый код", 99, ())
    assert (inflected.text, [w.kind for w in inflected.warnings]) == ("Удаление ключа", ["term"])


def test_a_forbidden_term_is_never_produced_and_is_named_in_a_match(german):
    translator = Translator.load(german)
    translator.add_term("box", "Kiste", forbidden=True)
    stored = translator.translate("Open the box")
    assert (stored.text, [w.kind for w in stored.warnings]) == ("Die Kiste öffnen", ["forbidden"])
    for text in (
        "The box is new.",
        "Nothing was sent, because the box had been taken away before noon.",
    ):
        assert not any("Kiste" in other.text for other in translator.alternatives(text, 5))
