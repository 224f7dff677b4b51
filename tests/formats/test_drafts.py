"""Contexts, dates and plural forms on the way in; matches and warnings on the way out."""

from xml.etree import ElementTree

import pytest

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.dates import date_number
from ebmt_tsc.formats.po import open_po, read_po
from ebmt_tsc.formats.tmx import open_tmx, read_tmx
from ebmt_tsc.formats.xliff import open_xliff, read_xliff
from ebmt_tsc.result import Doubt
from ebmt_tsc.segment import Draft, PluralForm, Segment
from tests import memories as m

EN_ZH = Languages("en", "zh")
THREE = "Plural-Forms: nplurals=3; plural=n == 1 ? 0 : n < 5 ? 1 : 2;"
ONE = "Plural-Forms: nplurals=1; plural=0;"
WARNED = Draft("甲", 87, (Doubt("negation", 'lost\nmsgid "x"\u2028<&>'),))


def saved(tmp_path, text):
    (tmp_path / "file").write_bytes(text if isinstance(text, bytes) else text.encode())
    return tmp_path / "file", EN_ZH, None


def plural(rule, *forms, singular="%d cup"):
    written = "".join(f'msgstr[{n}] "{form}"\n' for n, form in enumerate(forms))
    return m.po_header("UTF-8", rule) + f'\nmsgid "{singular}"\nmsgid_plural "%d cups"\n{written}'


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("20240229T101112Z", 20240229101112),
        ("2024-03-01 01:30+0200", 20240229233000),
        ("2024-02-29T10:11:12.5-01:00", 20240229111112),
        ("2/29/2024 9:11:12", 20240229091112),
        ("YEAR-MO-DA HO:MI+ZONE", 0),
        ("2023-02-29", 0),
    ],
)
def test_dates(text, number):
    assert date_number(text) == number


@pytest.mark.parametrize("singular", ["%d cup", "One cup"])
@pytest.mark.parametrize("rule", [ONE, THREE])
@pytest.mark.parametrize("forms", ["a", "ab", "abc", "abcd"])
def test_every_stored_form_comes_back(tmp_path, rule, forms, singular):
    entries = list(read_po(*saved(tmp_path, plural(rule, *forms, singular=singular))))
    ordinary = [(e.source, e.target) for e in entries if not e.is_extra]
    assert ordinary == [(singular, "a"), ("%d cups", forms[-1])]
    stored = {entry.segment(): Draft(entry.target, 100, (), True) for entry in entries}
    document = open_po(*saved(tmp_path, plural(rule, *[""] * len(forms), singular=singular)))
    filled = document.filled([stored.get(s, Draft("guess", 80)) for s in document.segments])
    assert filled.decode().replace("# ebmt-tsc: match 100\n", "") == plural(
        rule, *forms, singular=singular
    )


def test_a_plural_is_filled_whole_or_not_at_all(tmp_path):
    document = open_po(*saved(tmp_path, plural(THREE, "", "")))
    assert document.segments[2] == Segment("%d cups", "", PluralForm("n==1?0:n<5?1:2", 2), "%d cup")
    assert document.filled([WARNED, None, WARNED]).decode() == plural(THREE, "", "")
    accepted = Draft("乙", 90, (), True)
    assert b"#, fuzzy" in document.filled([accepted, accepted, WARNED])


def test_po_comments_are_replaced_and_cannot_break_out(tmp_path):
    head = m.po_header("UTF-8") + "\n# mine\n"
    message = 'msgctxt "k"\nmsgid "Cup"\nmsgstr "{}"\n'
    old = "# ebmt-tsc: match 3\n#: a.c\n#, fuzzy, c-format\n"
    document = open_po(*saved(tmp_path, head + old + message.format("")))
    assert document.segments == [Segment("Cup", "k", syntax=("c-format",))]
    warned = '# ebmt-tsc: match 87\n# ebmt-tsc: warning (negation): lost msgid "x" <&>\n#: a.c\n#, fuzzy, c-format\n'
    assert document.filled([WARNED]).decode() == head + warned + message.format("甲")
    accepted = "# ebmt-tsc: match 101\n#: a.c\n#, c-format\n"
    filled = document.filled([Draft(" 甲 ", 101, (), True)]).decode()
    assert filled == head + accepted + message.format(" 甲 ")


def test_omegat_alternatives(tmp_path):
    pair = '<tuv lang="en"><seg>Cup</seg></tuv><tuv lang="zh" changedate="20200102T030405Z"><seg>杯</seg></tuv>'
    places = [
        "",
        '<prop type="file">a.txt</prop><prop type="prev">Tea</prop>',
        '<prop type="file">b</prop><prop type="id">k</prop>',
    ]
    units = "".join(f'<tu creationdate="20100101T000000Z">{p}{pair}</tu>' for p in places)
    entries = list(read_tmx(*saved(tmp_path, f"<tmx><body>{units}</body></tmx>")))
    assert [(e.context, e.is_local) for e in entries] == [
        ("", False),
        ("file: a.txt; prev: Tea", True),
        ("k", True),
    ]
    assert entries[0].date == 20200102030405


@pytest.mark.parametrize(
    ("opener", "reader", "text", "match"),
    [
        (open_tmx, read_tmx, m.tmx([("Cup",)], ("en", "zh")), '"x-match">87<'),
        (
            open_xliff,
            read_xliff,
            m.xliff_1('<trans-unit id="1"><source>Cup</source></trans-unit>'),
            'match-quality="87"',
        ),
        (
            open_xliff,
            read_xliff,
            m.xliff_2("<segment><source>Cup</source></segment>"),
            'similarity="87"',
        ),
    ],
)
def test_xml_records_the_match_and_warnings(tmp_path, opener, reader, text, match):
    document = opener(*saved(tmp_path, text))
    assert document.filled([None]).decode() == text
    filled = document.filled([WARNED]).decode()
    assert match in filled
    assert 'lost msgid "x" <&>' in "".join(ElementTree.fromstring(filled).itertext())
    assert next(reader(*saved(tmp_path, filled))).skipped
    again = opener(*saved(tmp_path, filled.replace("甲", ""))).filled([Draft("乙", 100, (), True)])
    assert b"87" not in again and b"lost" not in again
    assert next(reader(*saved(tmp_path, again)))[1:4] == ("Cup", "乙", "")
