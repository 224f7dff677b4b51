import re

import pytest

from ebmt_tsc import EbmtError
from ebmt_tsc.formats.folders import corpus_files
from tests.drafting import learnt, opened, pairs, save, shouted, translated
from tests.formats.monolingual.samples import SAMPLES


@pytest.mark.parametrize("name", SAMPLES)
def test_what_is_learnt_is_what_translating_asks_for(tmp_path, name):
    source = re.sub("[«»]", "", SAMPLES[name])
    files = {f"en/{name}": source, f"pl/{name}": translated(tmp_path, name, source, target="pl")}
    found = {e.segment(): e.target for e in learnt(tmp_path, files, "pl") if not e.skipped}
    assert found == {s: shouted(s) for s in opened(tmp_path, name, source, "pl").segments}


def test_keys_pair_in_any_order_and_copies_are_not_learnt(tmp_path):
    source = '{"a": "Hay", "b": "Goat", "c": "Not done yet", "d": "Lost", "e": "OK"}'
    target = '{"z": "Neu", "e": "OK", "c": "Not done yet", "b": "Ziege", "a": "Heu", "d": ""}'
    entries = learnt(tmp_path, {"de.json": target, "en.json": source})
    assert pairs(entries) == [("Hay", "Heu"), ("Goat", "Ziege"), ("OK", "OK")]
    assert [e.skipped for e in entries if e.skipped] == [
        "that only copy their source",
        "untranslated",
    ]


def test_stated_languages_are_believed(tmp_path):
    assert pairs(learnt(tmp_path, {"a.yml": "de: {k: Heu}", "b.yml": "en: {k: Hay}"})) == [
        ("Hay", "Heu")
    ]
    with pytest.raises(EbmtError, match="is for en to fr"):
        learnt(tmp_path, {"en.yml": "en: {k: Hay}", "fr.yml": "fr: {k: Foin}"})
    with pytest.raises(EbmtError, match="is for en to fr"):
        learnt(tmp_path, {"en.json": '{"k": "Hay"}', "fr.json": '{"k": "Foin"}'})
    with pytest.raises(EbmtError, match=r"en\.json: has one side only; give its translation"):
        learnt(tmp_path, {"en.json": "{}"})


def test_only_sections_of_the_same_build_are_paired(tmp_path):
    files = {"a.md": "# A\n\nOne\n\nTwo\n\n# B\n\nThree", "b.md": "# Ä\n\nZwei\n\n# Be\n\nDrei"}
    assert pairs(learnt(tmp_path, files)) == [("B", "Be"), ("Three", "Drei")]


def test_cues_pair_by_their_times(tmp_path):
    def cues(**texts):
        return "".join(f"1\n00:00:0{t},000 --> 00:00:09,000\n{x}\n\n" for x, t in texts.items())

    files = {"a.srt": cues(Hay=1, Goat=2), "b.srt": cues(Ziege=2, Ende=3)}
    assert pairs(learnt(tmp_path, files)) == [("Goat", "Ziege")]


def test_tags_that_change_places_still_correspond(tmp_path):
    files = {"a.html": "x <b>a</b> <i>b</i>", "b.html": "y <i>d</i> <b>c</b>"}
    assert pairs(learnt(tmp_path, files)) == [
        ("x <g1>a</g1> <g2>b</g2>", "y <g2>d</g2> <g1>c</g1>")
    ]


@pytest.mark.parametrize(
    ("source", "target", "other"),
    [
        ("en.json", "de.json", "de-AT.json"),
        ("en/a.json", "de_DE/a.json", "fr/a.json"),
        ("values/a.resx", "values-de-rDE/a.resx", "values-night/a.resx"),
        ("Base.lproj/a.strings", "de.lproj/a.strings", "fr.lproj/a.strings"),
        ("a.properties", "a_de.properties", "README.md"),
        ("a.en.yml", "a.de.yml", "a.fr.yml"),
    ],
)
def test_a_folder_gives_each_file_beside_its_translation(tmp_path, source, target, other):
    for name in (source, target, other, "z.po", "z.mo", "code.ts"):
        save(tmp_path / "de", name, "")
    assert [name for _, name in corpus_files([tmp_path / "de"], ("en", "de"))] == [
        source,
        target,
        "z.po",
    ]


def test_two_folders_pair_by_name(tmp_path):
    files = [save(tmp_path, name, "") for name in ("old/a.md", "new/a.md", "old/b.md")]
    assert [
        f for f, _ in corpus_files([tmp_path / "old", tmp_path / "new"], ("en", "de"))
    ] == files[:2]
