"""All sentences here are model-written."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.markup.placeholders import find_placeholders, keeps_its_order, kind_of
from ebmt_tsc.markup.table import hinted, syntaxes

VARIABLES = r"""
%s|%(name)s|%1$d|%1$@|%@|%.2f|%lld|%1|%L1|%n|%v|%[1]s|%<name>s|%{name}|%folder%|%APPDATA%|%1%|%%
%#@files@|%Y-%m-%d|%d %B %Y|%H:%M:%S|%b %-d, %Y|%Y|{0}|{}|{name}|{user-name}|{0:{1}}|{name!r:>10}
{ $file }|{ -brand }|{$user}|{ NUMBER($n, type: "ordinal") }|{{name}}|{{ a.b }}|{{{raw}}}|{% url %}
${name}|${a:-b}|#{name}|{n, number, ::currency/EUR}|$name|$PROJECT$|$(scene)|$t(key)
$t(a.b, {"count": 2})|[X23X]|:attribute|@user|<%= name %>"""
CODE = r"""
--save-all|--level=3|--output=FILE|-v|/usr/local/bin|/tmp|~/.config/app/|./run.sh|../up|src/main.py
C:\Program Files\App\app.exe|D:\data|\\server\share|%APPDATA%\App|$HOME/bin|res://icon.svg|user://
$x^2 + y$|$$\sum_i a_i$$|*.png|notes.txt|.gitignore|https://example.org/a_(b)?c=1&d=2|<https://example.org>|ann@example.org
``a * b``|`x`|:func:`open`|`Name`_|[1]_|[^note]|[code]a b[/code]|<code>a b</code>|[method open]"""


def listed(texts):
    return texts.strip().replace("\n", "|").split("|")


def texts(line):
    return [found.text for found in find_placeholders(line)]


@pytest.mark.parametrize(("kind", "slots"), [("variable", VARIABLES), ("code", CODE)])
def test_a_slot_is_found_whole_wherever_it_stands(kind, slots):
    for slot in listed(slots):
        assert kind_of(slot) == kind, slot
        for line in ("Open {}, please", "{}", "Try it ({}).", 'Use "{}".', "打开{}吧"):
            assert texts(line.format(slot)) == [slot], line


@pytest.mark.parametrize(
    "line",
    [
        "a * b * c and x*y*z",
        "snake_case or other_snake_case",
        "R&D and Q&A, salt & pepper",
        "and/or read/write/run, km/h, he / she",
        "well-known -- or so--it seems - no",
        "Dateiname und -pfad, Ein-/Ausgabe",
        "e.g. this, i.e. that, the U.S. and so on...",
        "an [optional] remark [sic] (twice)",
        "if a < b or c > d",
        "Note:this costs a $ sign, or a % sign",
        "*args and **kwargs",
        "It ended.THEN it began",
    ],
)
def test_prose_has_no_markup(line):
    assert texts(line) == []


def test_per_cent_signs_and_prices_are_prose():
    assert texts("50% of it, 100%sure, 20%off, for $5") == ["50", "100", "20", "5"]


def test_directives_that_touch_stay_apart():
    assert texts("%s%s %dx%d %d%% %lld%% %s/%d") == listed("%s|%s|%d|%d|%d|%%|%lld|%%|%s|%d")


@pytest.mark.parametrize(
    ("line", "marks"),
    [
        ("a **b c** and *d e*, _f_, __g h__ or ~~i~~", "**|**|*|*|_|_|__|__|~~|~~"),
        ("**a *b c***", "**|*|*|**"),
        ("see [the guide](http://a.org/b_c) and ![a map][m]", "[|](http://a.org/b_c)|![|][m]"),
        ("`the guide <http://a.org>`_, :ref:`it <b>`", "`| <http://a.org>`_|:ref:`| <b>`"),
        ("[b]a [url=$x]b[/url][/b] [c]", "[b]|[url=$x]|[/url]|[/b]"),
        ("<a href='b'>c <B>d</b></a>", "<a href='b'>|<B>|</b>|</a>"),
        ("[i]http://a.org/b[/i]", "[i]|http://a.org/b|[/i]"),
        ("这是**文件**的名字", "**|**"),
    ],
)
def test_pairs(line, marks):
    found = find_placeholders(line)
    assert [mark.text for mark in found] == listed(marks)
    assert all(mark.partner is not None or kind_of(mark.text) == "code" for mark in found)


def test_a_break_takes_the_next_lines_mark():
    assert texts("To do:\n- one\n  2. two\\nThree") == ["\n- ", "\n  2. ", "\\n"]


def test_what_a_program_fills_by_place_keeps_its_order():
    assert all(map(keeps_its_order, listed("%s|%5.1f|%@|{}|{:d}|[X1X]|`%s`|res://%s|<img/>")))
    assert not any(
        map(keeps_its_order, listed("%1$s|%(a)s|%1|%a1%|{0}|%Y-%m-%d|%%|`a`|http://a.b/%2F"))
    )


@given(
    st.lists(st.sampled_from([*"*_[]()<>/`%${}&\\-. \n", "a", "b1", "<b>", "</b>", "[i]", "[/i]"]))
)
def test_any_text_has_placeholders_in_order_that_nest(pieces):
    text, unclosed, position = "".join(pieces), [], 0
    for found in find_placeholders(text):
        assert position <= found.start < found.end and text[found.start : found.end] == found.text
        position = found.end
        if found.opens():
            unclosed.append(found.start)
        elif found.partner is not None:
            assert unclosed.pop() == found.partner
    assert not unclosed
    assert list(hinted(text)) == [
        syntax for syntax, hint in syntaxes().items() if hint.search(text)
    ]


def test_dollars_and_full_stops_begin_code_only_where_they_show_it():
    assert texts("Needs .NET and $a=$b, or $4 + $5") == [".NET", "$a", "$b", "4", "5"]
