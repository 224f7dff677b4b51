"""Markup from a memory to a draft. The pairs are model-written."""

import random
import re
import shutil
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ebmt_tsc import Translator
from ebmt_tsc.build.run import build
from ebmt_tsc.checks.slots import slot_faults
from ebmt_tsc.config import Config, CorpusSettings
from ebmt_tsc.markup.brackets import breaks_brackets, with_brackets
from ebmt_tsc.markup.linked import Linked
from ebmt_tsc.markup.restoring import restored
from tests import farm, memories
from tests.markup import judges

NOUNS = {"boat": "Boot", "book": "Buch", "picture": "Bild", "window": "Fenster"}
VERBS = {"Open": "öffnen", "Close": "schließen", "Paint": "malen"}
PAIRS = [
    *((f"{v} the {n}", f"Das {NOUNS[n]} {VERBS[v]}") for v in VERBS for n in NOUNS),
    ("&Sell the boat", "Das Boot ver&kaufen"),
    ("- Wash the window", "– Das Fenster putzen"),
    (
        "Count {n, plural, one {# boat} other {# boats}}",
        "{n, plural, one {# Boot} other {# Boote}} zählen",
    ),
]
FARM = [line.split(" | ")[0].replace(" .", ".") for line in farm.PAIRS.splitlines()]
needs_msgfmt = pytest.mark.skipif(not shutil.which("msgfmt"), reason="needs gettext's msgfmt")


def model_of(folder, pairs, language):
    (folder / "memory.tmx").write_text(memories.tmx(pairs, ("en", language)), encoding="utf-8")
    corpus = CorpusSettings(files=(folder / "memory.tmx",))
    build(Config(folder / "model", "en", language, corpus), 1)
    return folder / "model"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    return model_of(tmp_path_factory.mktemp("markup"), PAIRS, "de")


@pytest.fixture(scope="module")
def german(model):
    return Translator.load(model)


@pytest.fixture(scope="module")
def chinese(built_farm):
    return Translator.load(built_farm)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("&Sell the boat", "Das Boot ver&kaufen"),
        ("Sell the boat", "Das Boot verkaufen"),
        ("Se&ll the boat\tCtrl+L", "Das Boot ver&kaufen\tCtrl+L"),
        ("Open the _Book", "Das _Buch öffnen"),
        ("- Wash the window", "– Das Fenster putzen"),
        ("3. Wash the window", "3. Das Fenster putzen"),
        ("Open the boat\n* Paint the book", "Das Boot öffnen\n* Das Buch malen"),
        ("Open the boat\t\tPaint the book", "Das Boot öffnen\t\tDas Buch malen"),
        ("Open the&nbsp;boat(s)", "Das&nbsp;Boot(s) öffnen"),
        (r"Open \[the boat\]", r"\[Das Boot\] öffnen"),
        (r"Open the \*boat\*", r"Das \*Boot\* öffnen"),
        (r"Open the [b]C:\Boats\a.txt[/b]", r"Das [b]C:\Boats\a.txt[/b] öffnen"),
        ("Open the [b]/usr/boats[/b]", "Das [b]/usr/boats[/b] öffnen"),
        ("[Open](a.md) the [b]boat[/b]", "Das [b]Boot[/b] [öffnen](a.md)"),
        ("Open the boat[^1]", "Das Boot[^1] öffnen"),
        ("Open the *boat*", "Das *Boot* öffnen"),
        ("**Open** [the boat](a.md)", "[Das Boot](a.md) **öffnen**"),
        ("Open `the boat <http://a.org>`_", "`Das Boot <http://a.org>`_ öffnen"),
        ("[X0X]Open[X9X] the [b]boat[/b]", "Das [b]Boot[/b] [X0X]öffnen[X9X]"),
        (
            "{k, plural, one {Count # boat} other {Count # boats}}",
            "{k, plural, one {# Boot zählen} other {# Boote zählen}}",
        ),
        (
            "Open the {k, select, a {boat} other {book}}",
            "Das {k, select, a {Boot} other {Buch}} öffnen",
        ),
    ],
)
def test_drafts(german, source, expected):
    result = german.translate(source)
    assert (result.text, result.warnings) == (expected, ())


def test_a_message_is_explained_as_a_whole(german):
    result = german.translate("{k, select, a {Open the boat} other {Close the &book}}")
    links = {(result.source_words[i], result.words[j].text) for i, j in result.links}
    assert {("boat", "Boot"), ("book", "Buch")} <= links
    assert [span.examples[0].source for span in result.spans] == ["Open the boat", "Close the book"]
    assert result.match == 99


def test_a_stored_label_is_explained_word_by_word(german):
    result = german.translate("&Sell the boat")
    assert [word.text for word in result.words] == ["Das", "Boot", "verkaufen"]
    assert (result.examples[0].source, result.match) == ("&Sell the boat", 100)


def test_a_broken_message_is_copied_with_a_warning(german):
    result = german.translate(source := "{k, plural, one {Open the boat}}")
    assert result.text == source
    assert "has no branch for other" in result.warnings[0].message


def test_a_correction_is_kept_as_written_and_teaches_without_its_key(model, tmp_path):
    translator = Translator.load(shutil.copytree(model, tmp_path / "model"))
    translator.learn("&Hide the book", "Das Buch &verstecken")
    translator.learn("{n, plural, other {Lift # boats}}", "{n, plural, other {# Boote heben}}")
    sources = ["&Hide the book", "Hide the book", "Hide the boat", "Lift %d boats"]
    assert [result.text for result in translator.translate_all(sources)] == [
        "Das Buch &verstecken",
        "Das Buch verstecken",
        "Das Boot verstecken",
        "%d Boote heben",
    ]
    translator.remove_correction(1)
    assert "verstecken" not in translator.translate("Hide the book").text


def test_a_term_reaches_a_stored_label(model, tmp_path):
    translator = Translator.load(shutil.copytree(model, tmp_path / "model"))
    translator.add_term("boat", "Schiff")
    assert translator.translate("&Sell the boat").text == "Das &Schiff verkaufen"


def test_an_option_gets_no_comma_or_hyphen_that_it_lacked():
    words = [Linked("--all", (0,)), Linked(",", (1,)), Linked("B", (2,))]
    assert restored(words, ["--all", ",", "b"], ()) == words
    assert restored(words, ["--all", "to", "b"], ()) == words[::2]
    hyphenated = [words[0], Linked("-", ()), words[2]]
    assert restored(hyphenated, ["--all", "to", "b"], ()) == words[::2]


def test_half_a_pair_of_brackets_or_a_lost_one_is_seen():
    assert breaks_brackets(["Keys"], ["Key", "(", "s"])
    assert breaks_brackets(["a", "(", "b", ")"], ["A", "B"])


def test_variables_inside_tags_keep_their_order(german):
    assert re.findall("%.", german.translate("<a b='%s'>Open</a> the %d boat").text) == ["%s", "%d"]


@pytest.mark.parametrize(
    ("source", "draft", "expected"),
    [
        ("a ( b ) c", "C:4 A:0 (:1 B:2 ):3", "C A ( B )"),
        ("a ( b ) c", "A:0 B:2 C:4", "A ( B ) C"),
        ("a ( b ) c", "A:0 von:1 B:2 ):3 C:4", "A ( B ) C"),
        ("a ( b c ) d", "B:2 (:1 A:0 D:5 C:3 ):4", "( B C ) A D"),
        ("a [ b ] c", "A:0 C:4", "A [ b ] C"),
        ("a ( b )", "A:0 （:1 B:2", "A （ B ）"),
        ("a b", "A:0 ):1 B:1", "A B"),
        ("a )", "A:0", "A )"),
        ("a ( s )", "A:0", "A"),
    ],
)
def test_brackets(source, draft, expected):
    words = [Linked(word[:-2], (int(word[-1]),)) for word in draft.split()]
    assert " ".join(word.text for word in with_brackets(words, source.split())) == expected
    assert not breaks_brackets(source.split(), expected.split())


@pytest.mark.parametrize(
    ("source", "target", "fault"),
    [
        ("**a b** and **c d**", "**A B** und C D", "lacks “**”"),
        ("<b>a</b> b", "<b></b> B", "encloses nothing"),
        ("%d a", "%d % A", "for markup"),
        ("<a b='%s'>c</a> %d", "%d <a b='%s'>C</a>", "in that order"),
        ("{n, plural, other {{a}}}", "{n, plural, other {{b}}}", "lacks “{a}”"),
        ("{n, plural, other {a}}", "{n, plural, other {l'{a}}", "no valid ICU message"),
        ("{n, plural, one {# a} other {# b}}", "{n, plural, other {# B}}", ""),
        ("on %m/%d/%Y, *not* now", "%Y年%m月%d日 *nicht* **jetzt**", ""),
    ],
)
def test_faults(source, target, fault):
    faults = slot_faults(source, target)
    assert fault in faults[0] if fault else not faults


@settings(max_examples=80)
@given(st.sampled_from(FARM), st.integers(0, 10**6))
def test_random_markup_comes_back_whole(chinese, sentence, seed):
    source, slots, pairs = judges.with_random_markup(sentence, seed)
    assert judges.is_whole(chinese.translate(source).text, source, slots, pairs)


def test_the_judges_can_refuse(tmp_path):
    assert not judges.is_whole("<b>a **b</b>** %s", "%s", ["%s"], [("<b>", "</b>"), ("**", "**")])
    assert not judges.is_whole("%s %s", "%s", ["%s"], [])
    assert judges.rest_markup("一，**个**的") is None
    with pytest.raises((ValueError, RuntimeError)):
        judges.icu_prints("{n, plural, one {a}", "de")
    if shutil.which("msgfmt"):
        text = judges.template(["%s a %d"], "c-format, fuzzy").removesuffix('""\n')
        (tmp_path / "a.po").write_text(f'{text}"%d A %s"\n')
        assert judges.msgfmt_errors(tmp_path / "a.po")


def test_icu_prints_each_draft(chinese):
    chance = random.Random(0)
    for result in chinese.translate_all([judges.as_icu(sentence, chance) for sentence in FARM]):
        assert "17" in judges.icu_prints(result.text, "zh")[-1]


def test_docutils_finds_the_same_markup(chinese):
    sources = [
        "Lena sold **the old boat**, and *a goat*::",
        "The miller likes Honey_ in the barn::",
        "The ``goat`` (a *heavy* one) likes :term:`the barn <barn>`.",
        "`My aunt <https://example.org>`_ repaired the :class:`Pump` *fence*.",
    ]
    for source, result in zip(sources, chinese.translate_all(sources), strict=True):
        assert Counter(judges.rest_markup(result.text)) == Counter(judges.rest_markup(source))


@needs_msgfmt
def test_msgfmt_accepts_a_filled_file(cli, built_farm, tmp_path):
    sources = [
        "Lena borrowed %s from %d.\n",
        "The miller sold 5% of % d goats",
        "%s likes 9%% of %.1f",
    ]
    (tmp_path / "a.po").write_text(judges.template(sources, "c-format"))
    cli("decode", tmp_path / "a.po", "--model", built_farm, "--output", tmp_path / "b.po")
    assert "莉娜" in (tmp_path / "b.po").read_text(encoding="utf-8")
    assert judges.msgfmt_errors(tmp_path / "b.po") == []


@needs_msgfmt
def test_real_messages(cli, shared_data, tmp_path):
    """`python -m benchmarks markup` does this at full size."""
    sources, targets = (
        (shared_data / "godot-editor/de" / name).read_text(encoding="utf-8").splitlines()
        for name in ("train.en", "train.de")
    )
    model = model_of(tmp_path, list(zip(sources, targets, strict=True))[::16], "de")
    formats = [source for source in sources[1::16] if "%" in source]
    (tmp_path / "a.po").write_text(judges.template(formats, "c-format"), encoding="utf-8")
    cli("decode", tmp_path / "a.po", "--model", model, "--output", tmp_path / "b.po")
    assert len(formats) > 20 and judges.msgfmt_errors(tmp_path / "b.po") == []
    plain = list(filter(judges.is_plain, sources[1::16]))[:80]
    marked = [judges.with_random_markup(source, seed) for seed, source in enumerate(plain)]
    drafts = Translator.load(model).translate_all([source for source, _, _ in marked])
    for draft, own in zip(drafts, marked, strict=True):
        assert judges.is_whole(draft.text, *own), (own[0], draft.text)
