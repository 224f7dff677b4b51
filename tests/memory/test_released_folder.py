"""A folder that commit 1b233cb wrote, with its corrections and terms. It must never be made again."""

import logging
import sqlite3
import zipfile
from pathlib import Path

import pytest

from ebmt_tsc import Translator
from tests.localised import GERMAN, built, po

CORRECTED = "Don’t move the  lamp."
AS_RELEASED = {
    "Open the door": "Die Tür öffnen",
    "Keep 7 copies in %d for now.": "Vorerst bleiben in „%d“ 7 Kopien.",
    CORRECTED: "Die Lampe bitte stehen lassen.",
    "Check the ladder": "Die Leiter prüfen",
    "Move the ladder": "Die Leiter verschieben",
    "Close the gate": "Die Pforte schließen",
}


@pytest.fixture
def folder(tmp_path):
    """It is of `GERMAN`. Its third correction and second term were removed again."""
    with zipfile.ZipFile(Path(__file__).parents[1] / "fixtures/model-1-german.zip") as archive:
        archive.extractall(tmp_path / "model")
    return tmp_path / "model"


def translations(translator):
    return {source: translator.translate(source).text for source in AS_RELEASED}


def version(folder):
    with sqlite3.connect(folder / "learnt.sqlite") as connection:
        return connection.execute("PRAGMA user_version").fetchone()[0]


def test_it_translates_as_it_did_says_once_what_it_lacks_and_is_left_unchanged(folder, caplog):
    before = (folder / "learnt.sqlite").read_bytes()
    logging.getLogger("ebmt_tsc").addHandler(caplog.handler)
    try:
        assert (
            translations(Translator.load(folder))
            == translations(Translator.load(folder))
            == AS_RELEASED
        )
    finally:
        logging.getLogger("ebmt_tsc").removeHandler(caplog.handler)
    assert (
        len(
            {
                record.created
                for record in caplog.records
                if "rebuild brings exact recall" in record.message
            }
        )
        == 1
    )
    assert (folder / "learnt.sqlite").read_bytes() == before


def test_its_next_change_upgrades_it_and_loses_nothing(folder):
    translator = Translator.load(folder)
    corrections, terms = translator.corrections(), translator.terms()
    assert ([c.id for c in corrections], [t.id for t in terms], version(folder)) == ([1, 2], [1], 1)
    assert translator.add_term("stair", "Treppe").id == 3
    assert (translator.corrections(), translator.terms()[:1], version(folder)) == (
        corrections,
        terms,
        2,
    )
    assert translations(translator) == AS_RELEASED
    assert translator.learn(CORRECTED, "Finger weg.").id == 4
    assert [correction.id for correction in translator.corrections()] == [2, 4]


def test_a_rebuild_keeps_its_corrections_and_terms(folder):
    assert translations(Translator.load(built(folder.parent, "de", po(GERMAN)))) == AS_RELEASED
