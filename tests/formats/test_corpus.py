import gzip
import unicodedata
from collections import Counter

import openpyxl
import pytest

from ebmt_tsc import EbmtError
from ebmt_tsc.formats.corpus import read_corpus
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.text.languages import likeness
from ebmt_tsc.text.tokenise import tidy
from tests import localised
from tests import memories as m
from tests.memories import PAIRS

TYPED = [
    (unicodedata.normalize("NFD", s).replace(" ", "\u00a0 ").replace("'", "’"), t) for s, t in PAIRS
]
GB = '<?xml version="1.0" encoding="GB2312"?>\n'
SAME = {
    "plain.tmx": m.tmx().encode(),
    "old.TMX": m.tmx(languages=("EN-GB", "zh_CN"), attribute="lang").encode("utf-16"),
    "declared.tmx": m.tmx(declaration=GB).encode("gb18030"),
    "lying.tmx": m.tmx(declaration=GB.replace("GB2312", "UTF-16")).encode(),
    "unmarked.tmx": m.tmx().encode("utf-16-be"),
    "three.tmx": m.tmx([("繁體", *pair) for pair in PAIRS], ("zh-TW", "eng", "zh-Hans")).encode(),
    "typed.tmx.gz": gzip.compress(m.tmx(TYPED).replace("\n", "\r\n").encode("utf-8-sig")),
    "export.xml": m.tmx().encode(),
    "one.xlf": m.xliff_1(m.xliff_units("trans-unit")).encode(),
    "two.xliff": m.xliff_2(m.xliff_units("segment")).encode(),
    "plain.po": m.po().encode(),
    "legacy.po": m.po("GBK").replace("\n", "\r\n").encode("gbk"),
    "apart.po": m.po().replace('msgid "', 'msgid\n"').replace('msgstr ""', "msgstr").encode(),
    "plain.csv": m.table().encode(),
    "excel.csv": m.table(
        [["My terms", ""], [], ["Source", "Target"], *PAIRS, ["", ""]], ";"
    ).encode("utf-8-sig"),
    "hinted.csv": ("sep=;\n" + m.table(PAIRS, ";")).encode(),
    "swapped.csv": m.table(
        [("id", "中文", "English (UK)"), *((n, t, s) for n, (s, t) in enumerate(PAIRS))]
    ).encode(),
    "keyed.csv": m.table([(f"menu.item_{n}", *pair) for n, pair in enumerate(PAIRS)]).encode(),
    "quoted.tsv": m.table([("en", "zh"), *PAIRS], "\t").encode(),
    "unicode.txt": "".join(f"{s}\t{t}\r\n" for s, t in PAIRS).encode("utf-16"),
    "bars": "".join(f"{s} ||| {t}\n" for s, t in PAIRS).encode(),
}


def read(tmp_path, name, data, encoding=None):
    (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return [entry for _, entry in read_corpus([tmp_path / name], Languages("en", "zh"), encoding)]


def pairs(entries):
    return [(tidy(e.source, "en"), tidy(e.target, "zh")) for e in entries if not e.skipped]


@pytest.mark.parametrize("name", SAME)
def test_every_way_of_saving_gives_the_same_pairs(tmp_path, name):
    assert pairs(read(tmp_path, name, SAME[name])) == PAIRS


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["A title"], [], [None, "English", "Chinese"], *((None, *pair) for pair in PAIRS)]:
        book.active.append(row)
    book.create_sheet("empty")
    book.save(tmp_path / "saved")
    entries = read(tmp_path, "a.xlsx", (tmp_path / "saved").read_bytes())
    assert (pairs(entries), entries[0].line) == (PAIRS, 4)


def test_several_files_and_a_folder_keep_their_names_and_lines(tmp_path):
    (tmp_path / "locale/app").mkdir(parents=True)
    for name, text in (
        ("locale/app/a.po", m.po()),
        ("m.tmx", m.tmx()),
        ("a.en", "x\u2028y\nz"),
        ("a.zh", "甲\n乙"),
    ):
        (tmp_path / name).write_text(text, encoding="utf-8")
    paths = [tmp_path / name for name in ("a.en", "a.zh", "locale", "m.tmx")]
    found = [(name, entry.line) for name, entry in read_corpus(paths, Languages("en", "zh"), None)]
    assert found[:4] + found[7:8] == [
        ("a.en", 1),
        ("a.en", 2),
        ("app/a.po", 5),
        ("app/a.po", 9),
        ("m.tmx", 2),
    ]


def test_quotes_in_a_raw_tsv_are_text(tmp_path):
    rows = [('"Stop', "停"), ("Go", "走"), ('now."', "现在")]
    assert pairs(read(tmp_path, "a.tsv", "".join(f"{s}\t{t}\n" for s, t in rows))) == rows


@pytest.mark.parametrize("codec", ["gb18030", "shift_jis", "cp1252"])
def test_an_undeclared_legacy_encoding_must_be_named(tmp_path, codec):
    rows = [("a goat", "bä" if codec == "cp1252" else "山羊")]
    with pytest.raises(EbmtError, match=r"a\.csv, line 1: is not utf-8.*--encoding"):
        read(tmp_path, "a.csv", m.table(rows).encode(codec))
    assert pairs(read(tmp_path, "a.csv", m.table(rows).encode(codec), codec)) == rows
    assert pairs(read(tmp_path, "a.csv", m.table(rows).encode(), codec)) == rows


def test_drafts_are_skipped_with_their_reasons(tmp_path):
    catalogue = (
        m.po()
        + '\n#, c-format, fuzzy\nmsgid "a"\nmsgstr "b"\n\nmsgid "c"\nmsgstr ""\n'
        + '\n#~ msgid "d"\n#~ msgstr "e"\n'
    )
    draft = (
        '<trans-unit><source>a</source><target state="needs-review-l10n">b</target></trans-unit>'
    )
    document = m.xliff_1(
        m.xliff_units("trans-unit") + draft + "<trans-unit><source>c</source></trans-unit>"
    )
    for name, text in (("a.po", catalogue), ("a.xlf", document)):
        reasons = Counter(entry.skipped for entry in read(tmp_path, name, text))
        assert reasons == {"": 5, "marked fuzzy or unreviewed": 1, "untranslated": 1}


def test_inline_codes_become_tags_that_correspond(tmp_path):
    source = (
        '<ph x="1">{a}</ph> is <bpt i="1">&lt;b></bpt>in<ept i="1">&lt;/b></ept> <ph x="2">{b}</ph>'
    )
    target = '<ph x="2">{b}</ph><q:f xmlns:q="q">里有</q:f><ph x="1">{a}</ph>'
    text = m.tmx([("S", "T")]).replace(">S<", f">{source}<").replace(">T<", f">{target}<")
    assert pairs(read(tmp_path, "a.tmx", text)) == [
        ("<g1/> is <g2>in</g2> <g3/>", "<g3/><g4>里有</g4><g1/>")
    ]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.tmx", "<tmx>\n<body></tmx>", "line 2: is not well-formed XML: mismatched tag"),
        ("a.tmx", "<html/>", "is not TMX"),
        ("a.tmx", '<!DOCTYPE tmx [<!ENTITY e SYSTEM "secret.txt">]><tmx>&e;</tmx>', "never loaded"),
        ("a.tmx", '<!DOCTYPE tmx SYSTEM "a.dtd"><tmx>&e;</tmx>', "DTD is never loaded"),
        (
            "a.tmx",
            '<!DOCTYPE tmx [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><tmx/>',
            "must be plain text",
        ),
        (
            "a.tmx",
            f'<!DOCTYPE tmx [<!ENTITY a "{"x" * 999}">]><tmx>{"&a;" * 2000}</tmx>',
            "times as large",
        ),
        ("a.xlf", "<a>" * 9999, "nested over 100 deep"),
        ("a.po", 'msgid "a"\nmsgstr "b\n', "line 2: is not a comment"),
        ("a.po", 'msgid "a"\n\nmsgid "b"\nmsgstr ""', "line 3: has a second msgid"),
        ("a.po", 'msgid\nmsgstr "b"', "line 1: msgid has no quoted string"),
        ("a.pdf", "", "is PDF; save its text"),
        ("a.csv", 'a,b\n"c"d,e\n', "line 2: is not valid CSV"),
        ("a.xlsx", "text", "is not a readable XLSX"),
        ("a.txt", "one side\n", "has one side only"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_files_are_refused_with_the_cause(tmp_path, name, text, message):
    with pytest.raises(EbmtError, match=f"{name}.*{message}"):
        read(tmp_path, name, text)


@pytest.mark.parametrize(
    ("label", "wanted"), [("zh-TW", "zh-CN"), ("es", "en"), ("Open", "en"), ("", "en")]
)
def test_other_languages_do_not_match(label, wanted):
    assert not likeness(label, wanted)


def test_every_sample_file_is_read(shared_data):
    files = [
        f
        for kind in ("tmx", "po")
        for f in (shared_data / "memories" / f"{kind}-samples").iterdir()
    ]
    targets = ["fr", "de", "ja", "be", "ru", "en-GB"]
    usable = {
        f.name: max(
            len(pairs(e for _, e in read_corpus([f], Languages("en-US", t), None))) for t in targets
        )
        for f in files
    }
    assert len(usable) == 25
    assert all(usable.values())


@pytest.mark.parametrize(
    ("message", "wanted"),
    [
        (("Pick a color", "Pick a colour"), []),
        (("Farbe wählen", "Pick a colour"), ["Farbe wählen"]),
    ],
)
def test_an_english_catalogue_is_turned_round_only_if_its_source_is_foreign(
    tmp_path, message, wanted
):
    (path := tmp_path / "a.po").write_text(localised.po([message], "en_GB"), encoding="utf-8")
    entries = read_corpus([path], Languages("en", "de"), None)
    assert [entry.target for _, entry in entries if not entry.skipped] == wanted
