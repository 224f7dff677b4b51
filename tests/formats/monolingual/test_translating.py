import html.parser
import json
import re
from xml.etree import ElementTree

import pytest
from fluent.syntax import ast, parse
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt
from ruamel.yaml import YAML
from translate.storage import aresource, properties

from ebmt_tsc import EbmtError
from ebmt_tsc.formats.monolingual import resource
from ebmt_tsc.result import Doubt
from tests.drafting import opened, translated
from tests.formats.monolingual.samples import SAMPLES


def sides(name):
    source = re.sub("[«»]", "", SAMPLES[name])
    return source, re.sub("«(.*?)»", lambda marked: marked[1].upper(), SAMPLES[name])


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize(
    ("codec", "ending"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_only_the_messages_change(tmp_path, name, codec, ending):
    source, expected = (text.replace("\n", ending) for text in sides(name))
    output = translated(tmp_path, name, source.encode(codec))
    assert output.decode(codec) == expected
    assert output == expected.encode(codec)
    document = opened(tmp_path, name, source.encode(codec))
    assert document.filled([None] * len(document.segments)) == source.encode(codec)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("a.json", {"pens.names[2].x": 'Say "hello"\ntwice', "goat": "{{count}} goats"}),
        ("messages.json", {"hi": "Hello"}),
        ("a.yml", {"barn.single": "It's late", "barn.folded": "One line\nAnother"}),
        ("strings.xml", {"a": "It's late & dark\nGo", "b": "Feed %1$d <g1>goats</g1> at <g2/>"}),
        ("a.strings", {"open gate": 'Open the "gate"', "bare": "Hay"}),
        ("a.properties", {"with space:colon": "It's {0}", "spaced": "Hay\tstraw"}),
        ("a.resx", {"Open": "&Open {0}\nnow"}),
        ("a.ftl", {"open.title": "The gate", "-farm": "Hill Farm"}),
    ],
)
def test_a_key_is_the_context_and_the_text_is_unescaped(tmp_path, name, expected):
    found = {s.context: s.text for s in opened(tmp_path, name, sides(name)[0]).segments}
    assert {key: found.get(key) for key in expected} == expected


def test_the_syntax_is_named(tmp_path):
    names = {"a.json": "i18next", "a.arb": "icu", "strings.xml": "android", "a.ftl": "fluent"}
    for name, syntax in names.items():
        assert opened(tmp_path, name, sides(name)[0]).segments[0].syntax == (syntax,)


@pytest.mark.parametrize(
    ("name", "source", "expected"),
    [
        ("a.yml", "# en\nen:\n  en: Hay\n", "# en\npt-BR:\n  en: HAY\n"),
        ("a.yml", "'en-GB': {a: Hay}", "'pt-BR': {a: HAY}"),
        ("a.yml", "id:\n  a: Hay\n", "id:\n  a: HAY\n"),
        ("a.arb", '{"@@locale": "en", "a": "Hay"}', '{"@@locale": "pt_BR", "a": "HAY"}'),
        ("a.html", "<html lang=en><p>Hay", '<html lang="pt-BR"><p>HAY'),
        ("a.vtt", "WEBVTT\nLanguage: en\n\n", "WEBVTT\nLanguage: pt-BR\n\n"),
        ("a.properties", "a=Hay \\\n    and caf\\u00e9", "a=HAY AND CAF\\u00c9"),
        ("a.properties", "a=café", "a=CAFÉ"),
        ("a.properties", b"a=caf\xe9\n#\xe9", b"a=CAF\\u00c9\n#\xe9"),
        ("a.strings", '"Hay";', '"Hay" = "HAY";'),
        ("a.xml", '<resources><string>\n  a\n  b "c  d "</string></resources>', "<resources><string>A B C \\u0020D\\u0020</string></resources>"),
        ("a.md", "> one\n> two  \nthree\n", "> ONE TWO  \nTHREE\n"),
        ("a.md", "+++\ra = b\r+++\rHay\r", "+++\ra = b\r+++\rHAY\r"),
        ("a.md", "See [hay].\n\n[hay]: x\n", "SEE [HAY][hay].\n\n[hay]: x\n"),
        ("a.srt", "00:00:01,000 --> 00:00:02,000\nHay\n2\n00:00:03,000 --> 00:00:04,000\nGo", "00:00:01,000 --> 00:00:02,000\nHAY\n2\n00:00:03,000 --> 00:00:04,000\nGO"),
        ("a.html", b'<meta charset="latin1"><p>\xff', b'<meta charset="latin1"><p>&#376;'),
    ],
)  # fmt: skip
def test_particulars(tmp_path, name, source, expected):
    assert translated(tmp_path, name, source, target="pt-BR") == expected


def counted(segment):
    return f"{segment.text.replace('goats', 'goat')} {(*segment.form.counts(), 'x')[0]}"


@pytest.mark.parametrize(
    ("name", "head", "form", "between", "tail"),
    [
        ("a.json", '{\n  ', '"n_{}": "{}"', ",\n  ", "\n}"),
        ("a.json", '{"n": {', '"{}": "{}"', ", ", "}}"),
        ("a.yml", "n:\n  ", "{}: {}", "\n  ", "\nm: 3"),
        ("a.yml", "n: {", '"{}": {}', ", ", "}"),
        ("a.xml", '<resources><plurals name="é">\n ', '<item quantity="{}">{}</item>', "\n ", "</plurals></resources>"),
    ],
)  # fmt: skip
def test_plurals_get_the_targets_own_forms(tmp_path, name, head, form, between, tail):
    def file(**forms):
        return head + between.join(form.format(*pair) for pair in forms.items()) + tail

    source = file(one="a goat", other="all %d goats")
    polish = {"few": "all %d goat 2", "many": "all %d goat 5", "other": "all %d goat x"}
    assert translated(tmp_path, name, source, counted, "pl") == file(one="a goat 1", **polish)
    russian = file(one="all %d goat 1", **polish)  # its `one` is also for 21
    assert translated(tmp_path, name, source, counted, "ru") == russian


def test_fluent_variants_get_the_targets_own_forms(tmp_path):
    source = "n = { $n ->\n    [one] a goat\n   *[other] { $n } goats\n  }\n"
    (entry,) = parse(translated(tmp_path, "a.ftl", source, counted, "pl")).body
    variants = entry.value.elements[0].expression.variants
    assert [(v.key.name, v.default, v.value.elements[-1].value[-1]) for v in variants] == [
        ("one", False, "1"),
        ("few", False, "2"),
        ("many", False, "5"),
        ("other", True, "x"),
    ]


def test_a_label_called_other_is_no_plural(tmp_path):
    source = '{"kind": {"goat": "Goat", "other": "Other"}, "kind_other": "Other"}'
    assert translated(tmp_path, "a.json", source, target="pl").count(":") == source.count(":")


def html_text(markup):
    found, parser = [], html.parser.HTMLParser()
    parser.handle_data = found.append
    parser.handle_starttag = lambda _, attributes: found.extend(v for _, v in attributes)
    parser.feed(markup)
    parser.close()
    return "".join(found)


def fluent_text(text):
    (entry,) = parse(text).body
    return "".join(
        e.value if isinstance(e, ast.TextElement) else e.expression.value
        for e in entry.value.elements
    )


def markdown_text(text):
    inline = [t for t in MarkdownIt("commonmark").enable("table").parse(text) if t.children]
    assert {child.type for child in inline[0].children} == {"text"}
    return inline[0].children[0].content


def yaml_text(text):
    (value,) = YAML(typ="safe").load(text).values()
    return value[0] if isinstance(value, list) else value


OTHERS_READ = [
    ("a.json", '{"a": "x"}', lambda text: json.loads(text)["a"]),
    *(("a.yml", f"a: {value}\n", yaml_text) for value in ("x", "'x'", '"x"', "[x]", "|-\n  x", ">-\n  x")),
    ("a.xml", '<resources><string name="a">x</string></resources>', lambda text: aresource.AndroidResourceFile.parsestring(text.encode()).units[0].target),
    ("a.properties", "a=x\n", lambda text: properties.javautf8file.parsestring(text.encode()).units[0].source),
    ("a.strings", '"a" = "x";\n', lambda text: properties.stringsutf8file.parsestring(text.encode()).units[0].source),
    ("a.resx", '<root><data name="a"><value>x</value></data></root>', lambda text: ElementTree.fromstring(text).findtext("data/value")),
    ("a.ftl", "a = x\n", fluent_text),
    ("a.html", "<p>x</p>", html_text),
    ("a.html", "<p title='x'>", html_text),
    ("a.md", "x\n", markdown_text),
    ("a.md", "# x\n", markdown_text),
    ("a.md", "| x |\n|-|\n", markdown_text),
]  # fmt: skip
AWKWARD = [
    *"\"'\\<>&#:=@?*_`|[]{},.-!%~é山 ",
    "a",
    "no",
    "1",
    "\n",
    "]]>",
    "&amp;",
    "- ",
    ": ",
    " #",
]


@pytest.mark.parametrize(("name", "source", "read"), OTHERS_READ, ids=lambda x: str(x)[:12])
@settings(max_examples=30)
@given(
    st.lists(st.sampled_from(AWKWARD), min_size=1, max_size=5)
    .map("".join)
    .map(str.strip)
    .filter(bool)
)
def test_other_parsers_read_back_any_translation(tmp_path, name, source, read, text):
    found = read(translated(tmp_path, name, source, lambda _: text))
    if name in ("a.md", "a.ftl"):  # where white space is layout
        found, text = found.split(), text.split()
    assert found == text


def test_a_cue_is_one_sentence_and_keeps_its_lines(tmp_path):
    timing = "1\n00:00:01,000 --> 00:00:02,000\n"
    source = timing + "- The goats have\nall gone.\n<i>- Where to?</i>\n"
    drafts = {"The goats have all gone.": "aa bb cc dd --> e.", "Where to?": "f\n\ng?"}
    output = translated(tmp_path, "a.srt", source, lambda segment: drafts[segment.text])
    assert output == timing + "- aa bb cc\ndd → e.\n<i>- f g?</i>\n"


def test_the_halves_of_crossed_pairs_keep_their_order(tmp_path):
    output = translated(tmp_path, "a.html", "a<b>b<i>c</b>d</i>e", lambda _: "<g3/>x<g1><g2/></g1>")
    assert re.findall("<.*?>", output) == ["<b>", "<i>", "</b>", "</i>"]


def test_lost_and_crossed_tags_come_back_nested(tmp_path):
    for draft in ("x", "</g1>x<g2>y<g1></g2>", "<g1>x<g2></g1></g2><g1>"):
        output = translated(
            tmp_path, "a.html", "<p>a <b>b <i>c</i></b> d</p>", lambda _, d=draft: d
        )
        assert [e.tag for e in ElementTree.fromstring(output).iter()] == ["p", "b", "i"]


@pytest.mark.parametrize(
    ("name", "source"), [("a.md", "\nSee [x](y)"), ("a.ftl", "\na = See { $x }")]
)
def test_a_draft_that_lost_markup_is_not_written(tmp_path, caplog, name, source):
    warnings = (Doubt("slots", "one is lost"),)
    assert translated(tmp_path, name, source, lambda _: "Sieh", warnings=warnings) == source
    assert f"{name}, line 2: warning (slots): one is lost" in caplog.text
    assert f"{name}, line 2: left untranslated" in caplog.text


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.json", '{\n"a": "b"\n"c": "d"}', "line 3: is not valid JSON: expected a comma"),
        ("a.json", '{"a": "b', "line 1: is not valid JSON: expected a value"),
        ("a.json", '{"a": "\\q"}', "a bad escape"),
        ("a.json", '{"a": "b"}\n{"a": "b"}', "line 2: .* the end of the file"),
        ("a.json", "[" * 9999, "nested over 100 deep"),
        ("a.json", f'{{"{"k" * 9999}": ["a"]}}', "a key of over 2000"),
        ("a.arb", '{"@@locale": "fr"}', "is for fr to de"),
        ("a.yml", "a: b\nc: [d\n", "line 3: is not valid YAML"),
        ("a.yml", "a: \x01", "line 1: is not valid YAML"),
        ("a.yml", "- " * 9999, "nested over 100 deep"),
        ("fr.yml", "fr:\n  a: b", "is for fr to de"),
        ("a.strings", '"a" = "b";\n"c" = "d"\n"e" = "f";', "line 2: expected"),
        ("a.resx", "<resources/>", "is not RESX"),
        ("a.ftl", "a = b\nc = { $d\n", "line [23]: is not valid Fluent"),
        ("a.ftl", "a = " + "{" * 9999, "nested too deeply"),
        ("a.ftl", "# a\rb = c\r", "lines end in CR alone"),
        ("a.srt", "Just words", "is not SRT"),
        ("a.vtt", "Just words", "is not WebVTT"),
        ("a.md", ">" * 9999 + " a", "nested over 100 deep"),
        ("a.docx", "Just words", "is not a readable DOCX"),
    ],
    ids=lambda value: value[:16],
)
def test_bad_files_are_refused_with_the_cause(tmp_path, name, text, message):
    with pytest.raises(EbmtError, match=f"{name}.*{message}"):
        opened(tmp_path, name, text)


def test_a_file_over_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(resource, "MAX_BYTES", 1 << 20)
    with pytest.raises(EbmtError, match="is over 1 MB"):
        opened(tmp_path, "a.md", "a" * (1 + (1 << 20)))


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=10)
@given(st.integers(0, 999), st.integers(0, 40), st.sampled_from(AWKWARD))
def test_a_damaged_file_is_read_or_refused(tmp_path, name, start, length, junk):
    text = sides(name)[0]
    start %= len(text)
    try:
        output = translated(
            tmp_path, name, text[:start] + junk + text[start + length :], target="pl"
        )
    except EbmtError as error:
        assert name in str(error)
    else:
        opened(tmp_path, name, output, "pl")
