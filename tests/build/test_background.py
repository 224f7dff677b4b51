import json
import shutil

import pytest

from ebmt_tsc import Translator
from ebmt_tsc.build import run
from ebmt_tsc.build.background import gap_rows
from ebmt_tsc.cli.make_variables import statements
from ebmt_tsc.config import load_config
from ebmt_tsc.lexicon.word_table import Row
from ebmt_tsc.text.writing import write_lines
from tests import localised

NOUNS = {"bottle": "Flasche", "school": "Schule", "box": "Schachtel", "street": "Straße"}
ADJECTIVES = {"old": "alt", "small": "klein", "warm": "heiß", "clean": "sauber"}
GENERAL = [
    *((noun, word) for noun, word in (NOUNS | ADJECTIVES).items()),
    *(
        (f"The {noun} is {adjective}.", f"Die {n} ist {a}.")
        for noun, n in NOUNS.items()
        for adjective, a in ADJECTIVES.items()
    ),
]
CONFIG = """model = "model"
source_lang = "en"
target_lang = "de"
[corpus]
files = ["memory.po"]
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("background")
    (folder / "general").mkdir()
    (folder / "memory.po").write_text(localised.po(localised.GERMAN), encoding="utf-8")
    (folder / "general/daily.po").write_text(localised.po(GENERAL), encoding="utf-8")
    (folder / "with.toml").write_text(CONFIG + 'background = ["general"]')
    (folder / "without.toml").write_text(CONFIG)
    run.build(load_config(folder / "with.toml"), 1)
    return folder


@pytest.fixture
def project(built, tmp_path):
    return shutil.copytree(built, tmp_path / "project")


@pytest.fixture(scope="module")
def translator(built):
    return Translator.load(built / "model")


def stages_run(result):
    lines = [line for line in result.output.splitlines() if line.endswith(" s)")]
    return {line.split(":")[0] for line in lines}


def test_it_fills_a_gap_without_a_warning_and_is_cited(translator):
    found = translator.translate("Open the bottle")
    assert (found.text, found.warnings) == ("Die Flasche öffnen", ())
    [span] = [span for span in found.spans if span.method == "background"]
    assert (span.source, span.examples[0].file) == ("bottle", "daily.po")
    assert "Flasche" in span.examples[0].target


def test_its_sentences_are_no_matches_and_the_memorys_word_wins(translator):
    found = translator.translate("The box is old.")
    assert found.text == "Die Kiste ist alt."
    assert found.match < 100
    assert {near.example.file for near in found.near_matches} == {"memory.po"}


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Move the card from School", "School"),
        ("Move it to Schools", "Schools"),
        ("Close The School", "Schule"),
    ],
)
def test_a_name_is_copied_but_a_title_is_translated(translator, text, word):
    assert word in translator.translate(text).text


def test_only_forms_of_the_memorys_wording_are_taken_for_a_form_of_its_word():
    own = [Row("file", "Datei", 1.0, 9)]
    pairs = ("file", "Akte"), ("files", "Akten"), ("files", "Dateien"), ("moon", "Mond")
    found = gap_rows([Row(*pair, 0.5, 4) for pair in pairs], own, "en")
    assert [row.target for row in found] == ["Dateien", "Mond"]


def test_it_settles_the_links_of_words_that_the_memory_has_once(cli, project):
    (project / "memory.po").write_text(localised.po([("warm street", "Straße heiß")]), "utf-8")
    cli("build", "--config", project / "with.toml", "--jobs", 1)
    assert (project / "model/stages/links.align").read_text() == "0-1 1-0\n"


def test_a_moved_model_explains_it_without_the_stages(cli, built, tmp_path):
    model = shutil.copytree(
        built / "model", tmp_path / "m", ignore=shutil.ignore_patterns("stages")
    )
    shown = cli("explain", "Open the bottle", "--model", model).output
    assert "(from the background corpus)" in shown
    assert "from daily.po:" in shown
    result = json.loads(cli("decode", "--model", model, "--json", stdin="Open the bottle").stdout)
    assert "background" in [step["method"] for step in result["steps"]]


def test_a_rebuild_redoes_only_what_has_changed(cli, project):
    def build(config, *more):
        return stages_run(cli("build", "--config", project / config, "--jobs", 1, *more))

    assert build("with.toml") == set()
    for name, side in zip(("g.en", "g.de"), zip(*GENERAL, strict=True), strict=True):
        write_lines(project / name, side)
    plain = "--background", project / "g.en", "--background", project / "g.de"
    assert build("with.toml", *plain) - {"words"} == {"background", "links", "store"}
    (project / "memory.po").write_text(localised.po(localised.GERMAN[1:]), encoding="utf-8")
    assert build("with.toml", *plain) == {"tokens", "trees", "links", "words", "lm", "store"}
    assert build("without.toml") - {"words"} == {"links", "store"}
    assert "bottle" in Translator.load(project / "model").translate("Open the bottle").text


def test_a_faulty_background_is_named_and_the_model_is_kept(cli, project):
    write_lines(project / "g.en", ["one side"])
    config = "--config", project / "without.toml"
    for name, cause in (("g.en", "has one side only"), ("lost.tmx", "does not exist")):
        shown = cli("build", *config, "--background", project / name, status=1).output
        assert f"{name}: {cause}" in shown
    assert "no background is named" in cli("stage", "background", *config, status=1).output
    assert "Flasche" in Translator.load(project / "model").translate("Open the bottle").text


def test_make_passes_each_file_on(built):
    given = {"config": str(built / "without.toml"), "background": "'a b.en' b.de"}
    found = dict(line.split(" := ") for line in statements(given))
    assert found["SETTINGS"].endswith("'--background=a b.en' --background=b.de")
    assert found["BACKGROUND_FILE"] in found["LINKS_NEEDS"]
