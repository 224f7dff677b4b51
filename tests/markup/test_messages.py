"""Messages taken apart and joined again, with a table in place of a translator. Model-written."""

import gettext

import pytest
from babel import Locale, localedata
from hypothesis import given
from hypothesis import strategies as st
from icu4py.messageformat import MessageFormat

from ebmt_tsc.languages.markup_setting import markup_setting
from ebmt_tsc.markup.messages import plain_pairs, take_apart
from ebmt_tsc.markup.plurals import categories
from ebmt_tsc.markup.syntax import Pair, Setting
from ebmt_tsc.markup.syntaxes import shell
from ebmt_tsc.segment import Segment

WORDS = frozenset("rename exit rock roll save as snake case rd preferences".split())  # noqa: SIM905


def setting(language="de", memory=()):
    return Setting(
        "en", language, WORDS.__contains__, lambda c: [p for p in memory if c in p[0]], True
    )


def parts(text, *syntax, **more):
    message = take_apart(Segment(text, syntax=syntax), setting(**more))
    return message and [part.text for part in message.parts]


def translated(text, translate, *syntax, **more):
    message = take_apart(Segment(text, syntax=syntax), setting(**more))
    return message.join([translate(part.text) for part in message.parts])


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("&File", "File"),
        ("Sa&ve", "Save"),
        ("Save &as...", "Save as..."),
        ("O&K", "OK"),
        ("Find && &Replace", "Find && Replace"),
        ("_Open", "Open"),
        ("E_xit", "Exit"),
        ("Save _as", "Save as"),
        ("Pre_ferences", "Preferences"),
        ("File (&F)", "File"),
        ("&Open %s\tCtrl+O", "Open %s"),
        ("Quit\\tAlt+F4", "Quit"),
        ("  - [x] Save it", "Save it"),
        ("## Save it", "Save it"),
        ("12. Save it", "Save it"),
        ("Like this::", "Like this:"),
    ],
)
def test_what_is_taken_off(text, label):
    assert parts(text) == [label]


@pytest.mark.parametrize(
    "text",
    ["R&D", "AT&T", "Drag&Drop", "rock&roll", "this && that", "salt & pepper", "a &amp; b",
     "snake_case", "Snake_case", "Call _ready first", "# of files", "-5 degrees", "It costs $2",
     "50% of it", "See http://a.org/?b=1&c"],
)  # fmt: skip
def test_prose_is_not_taken_apart(text):
    assert parts(text) is None


def test_a_file_says_which_syntax_it_has():
    assert parts("R&D", "qt-format") == ["RD"]
    assert parts("&Open", "markdown") is None
    assert parts("Add % d more", "c-format") == ["Add {:m0} more"]
    assert parts("Use {{ or {0}", "python-brace-format") == ["Use {:m0} or {0}"]
    assert parts("a __bold__ word") is None
    assert parts("a __bold__ word", "markdown") == ["a <m0>bold</m0> word"]
    assert translated("Open {0}", lambda _: "L'ouvrir {0}", "java-format") == "L''ouvrir {0}"
    assert translated("Can''t open {0}", lambda _: "N'ouvre {0}") == "N''ouvre {0}"


@pytest.mark.parametrize(
    ("memory", "text", "draft", "expected"),
    [
        ([], "&Save Project", "Projekt speichern", "Projekt &speichern"),
        ([], "Re&name", "Umbenennen", "Umbe&nennen"),
        ([], "&Quit %s", "%s beenden", "%s &beenden"),
        ([], "&Cut and Paste", "Cut & Paste", "&Cut && Paste"),
        ([], "&Open...", "打开...", "打开(&O)..."),
        ([], "_Open", "Открыть", "_Открыть"),
        ([("C&lose", "S&chließen")], "&Close All", "Alle schließen", "Alle s&chließen"),
        ([("&Edit", "编辑（&E）")], "Sa&ve:", "保存：", "保存（&V）："),
        ([("&Edit", "Düzenle (&E)")], "_Open", "Aç", "Aç (_O)"),
        ([("_Edit", "_Bearbeiten")], "Save _as", "Speichern als", "Speichern _als"),
    ],
)
def test_a_key_is_placed_as_the_memory_places_it(memory, text, draft, expected):
    assert translated(text, lambda _: draft, memory=memory) == expected


def test_one_emphasised_word_is_translated_unless_the_memory_copies_such_words():
    text = "It is *not* the *size*"
    manual = [(f"Set *{word}*", f"Fixe *{word}*") for word in ("mode", "name", "flag", "key")]
    assert parts(text) == ["It is <m0>not</m0> the <m2>size</m2>"]
    assert parts(text, memory=[*manual, ("*not*", "*pas*")]) == ["It is <m0>not</m0> the *size*"]
    assert translated("a *word*", lambda _: "一个<m0>词</m0>吧") == "一个 *词* 吧"


FILES = "{n, plural, one {Delete a file} other {Delete # files}}"


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("de", "one {Delete a file} other {Delete # files}"),
        ("ja", "other {Delete # files}"),
        (
            "pl",
            "one {Delete a file} few {Delete # files} many {Delete # files} other {Delete # files}",
        ),
        (
            "ru",
            "one {Delete # files} few {Delete # files} many {Delete # files} other {Delete # files}",
        ),
    ],
)
def test_a_plural_gets_the_targets_categories(language, expected):
    assert translated(FILES, str, language=language) == f"{{n, plural, {expected}}}"


def test_the_text_around_a_choice_is_translated_with_each_branch():
    text = "{who} has {n, plural, =0 {no file} one {# file} other {# files}} left"
    assert parts(text) == [f"{{who}} has {x} left" for x in ("no file", "{#} file", "{#} files")]
    assert translated(text, str) == text


@pytest.mark.parametrize(
    "text",
    [
        "{g, select, she {{n, plural, one {Her file} other {Her # files}}} other {Their files}}",
        "{a, plural, one {# cat} other {# cats}} and {b, plural, one {# dog} other {# dogs}}",
        "{n, plural, offset:1 =0 {Nobody} one {You and # other} other {You and # others}}",
        "{n, plural, one {# file in {m, plural, one {# box} other {# boxes}}} other {# files}}",
        "{n, plural, one {Type '{name}' or '#'} other {On {day, date, short}}}",
        "{n, plural, one {never closed}",
    ],
)
def test_a_message_survives_being_taken_apart(text):
    assert translated(text, str) == text


def test_an_ordinal_is_written_in_the_targets_way():
    text = "{n, selectordinal, one {#st try} two {#nd try} few {#rd try} other {#th try}}"
    assert translated(text, str) == "{n, selectordinal, other {#. try}}"
    assert (
        translated(text, str, language="fr") == "{n, selectordinal, one {#er try} other {#e try}}"
    )


@given(st.text("a '#{}", min_size=1, max_size=8))
def test_icu_prints_just_what_was_translated(draft):
    message = translated("{n, plural, other {a {x}}}", lambda _: f"{draft}{{x}}{draft}")
    assert MessageFormat(message, "de").format({"n": 2, "x": "X"}).replace(
        "’", "'"
    ) == f"{draft}X{draft}".replace("{#}", "2")


def test_each_categorys_gettext_form_chooses_its_counts():
    for code in localedata.locale_identifiers():
        if "_" not in code and code[0] in "acflr":
            for name, (counts, form) in categories(code).items():
                assert all(Locale(code).plural_form(n) == name for n in counts[:30])
                assert set(map(gettext.c2py(form.rule), counts[:30])) <= {form.index}, code


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [
        ("&Save Project", "Projekt &speichern", [("Save Project", "Projekt speichern")]),
        ("&Edit...\tCtrl+E", "编辑(&E)...\tCtrl+E", [("Edit...", "编辑...")]),
        ("Save _as", "Speichern _unter", [("Save as", "Speichern unter")]),
        ("- Save it", "– Sichern", [("Save it", "Sichern")]),
        ("Call _ready", "_ready aufrufen", [("Call _ready", "_ready aufrufen")]),
        ("R&D", "F&E", [("R&D", "F&E")]),
        (
            "Delete {n, plural, one {# file} other {# files}}",
            "{n, plural, one {Usuń # plik} few {Usuń # pliki} many {Usuń # plików} other {Usuń # pliku}}",
            [("Delete {#} file", "Usuń {#} plik")]
            + [("Delete {#} files", f"Usuń {{#}} plik{end}") for end in ("i", "ów", "u")],
        ),
    ],
)
def test_what_a_stored_pair_teaches(source, target, expected):
    assert [pair[:2] for pair in plain_pairs(Pair(source, target), setting("pl"))] == expected


@pytest.mark.parametrize(("source", "is_option"), [("en_GB", True), ("de", False)])
def test_the_source_languages_record_says_whether_a_dash_begins_an_option(source, is_option):
    message = shell.SYNTAX.take_apart(Segment("Name und -pfad"), markup_setting(source, "fr"))
    assert (message is not None) == is_option
