"""From a translator's memory to their files, translated."""

import re
import shutil
import subprocess
from collections import Counter
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import Translator
from ebmt_tsc.build.run import build
from ebmt_tsc.config import Config, CorpusSettings
from ebmt_tsc.markup.placeholders import find_placeholders
from tests import memories as m


def model_of(folder, pairs, languages=("en", "zh")):
    (folder / "memory.tmx").write_text(m.tmx(pairs, languages), encoding="utf-8")
    build(Config(folder / "model", *languages, CorpusSettings(files=(folder / "memory.tmx",))), 1)
    return folder / "model"


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    more = [
        ("Move {0} to {1}", "把 {0} 移到 {1}"),
        ("Copy %1$s to %2$s", "在 %2$s 放 %1$s"),
        ("Wait 2 days", "等两天"),
    ]
    return model_of(tmp_path_factory.mktemp("memory"), m.PAIRS + more)


@pytest.fixture
def fill(cli, model, tmp_path):
    def run(name, text, codec="utf-8"):
        (tmp_path / name).write_bytes(text.encode(codec))
        cli("decode", tmp_path / name, "--model", model, "--output", tmp_path / f"out-{name}")
        return (tmp_path / f"out-{name}").read_bytes()

    return run


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Deleted {count} files", "已删除 {count} 个文件"),
        ("Deleted 1,200 files", "已删除 1,200 个文件"),
        ("Copy {a} to {b}", "在 {b} 放 {a}"),
        ("Copy %s to %d", "在 %2$d 放 %1$s"),
        ("Wait 2 days", "等两天"),
        ('<a href="x y">Open the file</a>', '<a href="x y">打开文件</a>'),
        ("Open the file\n  Close the menu", "打开文件\n  关闭菜单"),
        ("%s/%s (%d%%)", "%s/%s (%d%%)"),
        ("<b></b>", "<b></b>"),
    ],
)
def test_placeholders_are_learnt_as_classes(model, line, expected):
    assert Translator.load(model).translate(line).text == expected


PIECES = [
    "Open",
    "the",
    "file",
    "Deleted",
    "files",
    "to",
    "Copy",
    ".",
    "%s",
    "%d",
    "%(n)s",
    "{0}",
    "17",
]
PIECES += [
    "``a  b``",
    ":ref:`c <d>`",
    "https://e.example/f?g=1",
    "<br/>",
    "<img src='h'/>",
    "&amp;",
]
MARKED = st.recursive(
    st.sampled_from(PIECES),
    lambda inner: (
        st.lists(inner, max_size=4).map(" ".join)
        | st.builds("<{0}>{1}</{0}>".format, st.sampled_from("bi"), inner)
    ),
    max_leaves=10,
)


@given(MARKED, st.sampled_from(["default", "paper"]))
def test_each_placeholder_comes_through_once_and_tags_nest(model, line, preset):
    def found(text):
        return [placeholder.text for placeholder in find_placeholders(text)]

    for result in Translator.load(model, preset=preset).alternatives(line, 3):
        assert Counter(found(result.text)) == Counter(found(line))
        assert re.findall("%[sd]", result.text) == re.findall("%[sd]", line)
        ElementTree.fromstring(f"<x>{''.join(re.findall('</?[bi]>', result.text))}</x>")


def test_tags_follow_their_words(toy_model):
    result = Translator.load(toy_model).translate(
        "Mary borrowed <b>a <i>book</i></b> from <u>her friend</u>."
    )
    assert result.text == "玛丽从<u>她朋友</u>那里借了<b>一本<i>书</i></b>。"


def test_german_to_english_without_a_parser_has_the_right_case(cli, tmp_path):
    nouns = {"Ziege": "goat", "Kuh": "cow", "Ente": "duck", "Maus": "mouse"}
    verbs = {"schläft": "sleeps", "frisst": "eats", "wartet": "waits"}
    pairs = [(f"Die {n} {v}.", f"The {nouns[n]} {verbs[v]}.") for n in nouns for v in verbs]
    pairs += [(f"Heute {v} die Kuh.", f"Today the cow {verbs[v]}.") for v in verbs]
    model = model_of(tmp_path, pairs[1:], ("de", "en"))
    result = cli(
        "decode", "--model", model, stdin="Die Ziege schläft. Die Kuh frisst.\n\ndie Ziege\n"
    )
    assert result.stdout == "The goat sleeps. The cow eats.\n\nthe goat\n"
    assert result.stderr.count("no parser for 'de'") == 1


def test_a_memory_that_repeats_itself(tmp_path):
    assert (
        Translator.load(model_of(tmp_path, m.PAIRS[3:4] * 50)).translate("Close the menu").text
        == "关闭菜单"
    )


CATALOGUE = r"""
#: a.c:1
#, c-format
msgid "Deleted one file"
msgid_plural "Deleted %d files"
msgstr[0] ""
msgstr[1] ""

# kept   as it is
msgid   "Close the menu"
msgstr "我的"
  "译文"

msgctxt "button"
msgid "\nOpen the file\n"
msgstr ""

#~ msgid "Open the file"
#~ msgstr ""
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_po_is_filled_marked_and_otherwise_untouched(fill, ending):
    header = m.po_header("UTF-8", "Language: zh_CN", "Plural-Forms: nplurals=1; plural=0;")
    expected = (
        CATALOGUE.replace("#, c-format", "#, fuzzy, c-format")
        .replace('msgstr[0] ""\nmsgstr[1] ""', 'msgstr[0] "已删除 %d 个文件"')
        .replace("msgctxt", "#, fuzzy\nmsgctxt")
        .replace('file\\n"\nmsgstr ""', 'file\\n"\nmsgstr "\\n打开文件\\n"')
    )
    filled = fill("a.po", (header + CATALOGUE).replace("\n", ending)).decode()
    assert len(re.findall("# ebmt-tsc: match", filled)) == 2
    assert re.sub("# ebmt-tsc: .*\n", "", filled) == (header + expected).replace("\n", ending)
    assert fill("again.po", filled).decode() == filled


@pytest.mark.parametrize(
    "header",
    ["", m.po_header("CHARSET", "Plural-Forms: nplurals=INTEGER;"), m.po_header("ISO-8859-1")],
)
def test_a_template_gets_the_header_that_it_needs(fill, header):
    filled = fill("a.pot", header + CATALOGUE.replace('"我的"\n  "译文"', '"x"'))
    assert b'charset=UTF-8\\n"\n"Plural-Forms: nplurals=1; plural=0;\\n"' in filled
    if not shutil.which("msgfmt"):
        pytest.skip("needs gettext's msgfmt")
    check = ["msgfmt", "--check", "--use-fuzzy", "-o", "-", "-"]
    assert subprocess.run(check, input=filled, capture_output=True, check=False).returncode == 0


def test_xliff_1(fill):
    units = """<trans-unit id='1'>
  <source><g id='a'>Open the file</g></source>{}
  <alt-trans><target/></alt-trans></trans-unit>
<trans-unit id="2"><source>Deleted <x id="n"/> &amp; &lt;</source>{}</trans-unit>
<group translate="no"><trans-unit id="3"><source>Close the menu</source></trans-unit></group>
<trans-unit id="4"><source>Close the menu</source><target>我的</target></trans-unit><!-- note -->
"""
    filled = fill("a.xlf", m.xliff_1(units.format("", "<target state='new' />"))).decode()
    filled = re.sub(
        r' state-qualifier="[^"]*"|\s*<(alt-trans|note) [^>]*"ebmt-tsc">.*?</\1>', "", filled
    )
    second = re.search(
        r'<target state="needs-review-translation">[^\n]*<x id="n"/>.*?</target>', filled
    )[0]
    first = "\n  <target state=\"needs-review-translation\"><g id='a'>打开文件</g></target>"
    assert filled == m.xliff_1(units.format(first, second))
    assert set("&<") <= set("".join(ElementTree.fromstring(second).itertext()))


def test_xliff_2(fill):
    source = '<source><pc id="1">Close the menu</pc></source>'
    filled = fill("a.xliff", m.xliff_2(f"<segment>{source}</segment>", ""), "utf-16").decode(
        "utf-16"
    )
    filled = re.sub(r"<(mtc:matches|notes).*</\1>\s*", "", filled)
    segment = f'<segment id="s1" state="translated" subState="ebmt:needs-review">{source}'
    assert filled == m.xliff_2(f'{segment}<target><pc id="1">关闭菜单</pc></target></segment>')


def test_tmx_in_a_legacy_encoding(fill):
    declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>\n'
    pairs = [("Open the file",), ("Close the menu", ""), ("Close the menu", "mine é")]
    root = ElementTree.fromstring(
        fill("a.tmx", m.tmx(pairs, ("en", "zh-CN"), "lang", declaration), "latin-1")
    )
    targets = root.findall(".//tuv[@lang='zh-CN']")
    assert [(t.findtext("seg"), t.findtext("prop")) for t in targets] == [
        ("打开文件", "needs-review"),
        ("关闭菜单", "needs-review"),
        ("mine é", None),
    ]


def test_a_file_for_another_language_is_refused(cli, model, tmp_path):
    (tmp_path / "a.po").write_text(m.po_header("UTF-8", "Language: fr"))
    assert "is for fr," in cli("decode", tmp_path / "a.po", "--model", model, status=1).stderr


def test_an_endless_line_is_refused_at_once(cli, model):
    assert (
        "line 2: is over 1000000"
        in cli("decode", "--model", model, stdin="\n" + "a " * 600_000, status=1).stderr
    )


def test_an_examples_broken_tag_does_not_leak(tmp_path):
    model = model_of(tmp_path, [("Open the file", "打开文件< /b>"), ("Close it", "关闭它")])
    assert Translator.load(model).translate("<b>Open the file</b>").text.count("<") == 2
