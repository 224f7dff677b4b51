"""How `decode` tells formats apart, and where it writes."""

import json
import os
import re
import subprocess
import sys

import pytest

from ebmt_tsc.formats.plain_text import require_plain_text
from tests import memories as m
from tests.drafting import save
from tests.formats.monolingual.samples import SAMPLES

HONEY = "Lena likes honey."


@pytest.fixture
def decode(cli, built_farm):
    return lambda *words, **more: cli("decode", "--model", built_farm, *words, **more)


@pytest.fixture
def honey(decode):
    return decode(stdin=HONEY).stdout.strip()


def test_format_outranks_the_name_and_serves_standard_input(decode, honey, tmp_path):
    source, expected = (json.dumps({"a": text}, ensure_ascii=False) for text in (HONEY, honey))
    assert decode("--format", "json", stdin=source).stdout == expected
    assert decode(save(tmp_path, "a.md", source), "--format", "JSON").stdout == expected
    assert decode(save(tmp_path, "a.csv", HONEY), "--format", "text").stdout == honey + "\n"
    assert (
        f'msgstr "{honey}"'
        in decode("--format", "po", stdin=f'msgid\n"{HONEY}"\nmsgstr\n""\n').stdout
    )
    refused = decode("--format", "json", stdin="{\n?", status=1)
    assert refused.stderr.startswith("Error: standard input, line 2: is not valid JSON")


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("-", m.po(), "looks like PO, not plain text; add --format po"),
        ("-", m.tmx().encode("utf-16"), "--format tmx"),
        ("-", m.table(), "CSV"),
        ("-", b"%PDF-1.7\n\xff\xfe", "PDF"),
        ("-", "[menu]\nopen=Open\n", "INI"),
        ("-", "<menu>\n  <item>Open</item>\n</menu>", "XML"),
        ("a.txt", m.xliff_1(""), "--format xliff"),
        ("a.csv", "a,b", "is a CSV or TSV table, not plain text; save its source column"),
        ("a.mxliff", m.xliff_1(""), "MXLIFF.*export"),
        ("a.ts", "export const a = 'Hay'", "TypeScript"),
        ("a.xml", "<menu>Open</menu>", "XML of a kind"),
        ("a.odt", "", "OpenDocument.*DOCX"),
        ("a.mo", "", "MO catalogue.*give it to `build`"),
        *(("-", re.sub("[«»]", "", text), "not plain text; add --format") for text in SAMPLES.values() if "! kept" not in text),
        ("-", "# Menu\nopen.gate=Open", "--format properties"),
    ],
    ids=lambda value: str(value)[:12],
)  # fmt: skip
def test_what_is_not_plain_text_is_refused(decode, tmp_path, name, data, message):
    given = [] if name == "-" else [save(tmp_path, name, data)]
    result = decode(*given, "--output", tmp_path / "out", stdin=data, status=1)
    assert re.search(message, result.stderr)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "text",
    [
        "{count, plural, one {# goat} other {# goats}}",
        '"Hay", she said.\n"Oats", he said.',
        "Hay, oats\nGoats, hens",
        "1,200 goats\n3,400 hens",
        "山羊,母鸡\n干草,燕麦",
        "<b>Open</b> the gate\n<i>Shut</i> it",
        "<p>Open the gate</p>\n<p>Shut it</p>",
        "Error: no hay\nWarning: few oats",
        "a = b holds for goats",
        "# of goats\n- Hay\n1\n[X1X] ate",
        "[]\n{}",
        "Open\tCtrl+O\nShut\tCtrl+W",
    ],
)
def test_text_that_only_resembles_a_format_is_text(text):
    assert require_plain_text("a.txt", text.encode()) is None


def test_the_sources_of_real_memories_are_text(shared_data):
    for path in shared_data.glob("*/**/*.en"):
        lines = path.read_bytes()[:40_000].split(b"\n")
        for n in range(0, len(lines), 3):
            assert require_plain_text(f"{path}:{n}", b"\n".join(lines[n : n + 3])) is None


def test_a_missing_extra_is_named_and_the_core_needs_none(built_farm, tmp_path):
    script = (
        "import sys; sys.modules.update(translate=None, ruamel=None, fluent=None)\n"
        "from ebmt_tsc.cli.main import main; main()"
    )
    save(tmp_path, "in/a.yml", "a: Hay")
    save(tmp_path, "in/a.json", "{}")
    words = ["decode", tmp_path / "in", "--output", tmp_path / "out", "--model", built_farm]
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True)
    assert re.search(r"a\.yml: is YAML; .*pip install 'ebmt-tsc\[formats\]'", done.stderr)
    assert (done.returncode, os.listdir(tmp_path / "out")) == (1, ["a.json"])  # noqa: PTH208


def test_a_folder(decode, honey, tmp_path):
    files = {
        "en.json": json.dumps([HONEY]),
        "docs/a.md": f"# {HONEY}\n",
        "docs/a.txt": HONEY + "\n",
        "fr.json": '["Du miel"]',
        "fr.po": m.po_header("UTF-8", "Language: fr"),
        "logo.png": "",
        ".git/a.md": HONEY,
    }
    for name, text in files.items():
        save(tmp_path, name, text)
    for _ in range(2):
        result = decode(tmp_path, "--output", tmp_path / "out")
    written = {f.relative_to(tmp_path / "out").as_posix(): f for f in tmp_path.glob("out/**/*.*")}
    expected = {name: files[name].replace(HONEY, honey) for name in list(files)[:3]}
    assert {name: file.read_text("utf-8") for name, file in written.items()} == expected
    assert result.stderr.count("passed over") == 3
    assert "would be lost" in decode(tmp_path, "--output", tmp_path, status=1).stderr
    assert "give --output a folder" in decode(tmp_path, status=2).stderr


@pytest.mark.parametrize("name", ["a.txt", "a.md"])
def test_the_source_is_never_overwritten(decode, tmp_path, name):
    source = save(tmp_path, name, HONEY)
    (tmp_path / "link").symlink_to(source)
    for output in (source, tmp_path / "link"):
        assert (
            "is the same file as the input" in decode(source, "--output", output, status=1).stderr
        )
    assert source.read_text() == HONEY


@pytest.mark.parametrize("mode", [0o600, 0o755, 0o444])
def test_a_catalogue_is_filled_in_place_and_keeps_its_mode(decode, honey, tmp_path, mode):
    path = save(tmp_path, "a.po", f'msgid "{HONEY}"\nmsgstr ""\n')
    path.chmod(mode)
    decode(path, "--output", path)
    assert (honey in path.read_text("utf-8"), path.stat().st_mode & 0o777) == (True, mode)


@pytest.mark.parametrize("target", ["(a.md 'A title')", "(<a b.md>)", "[a/b]"])
def test_a_markdown_link_keeps_its_target(decode, honey, target):
    text = f"[{HONEY}]{target}\n\n[a/b]: c\n"
    assert decode("--format", "md", stdin=text).stdout == text.replace(HONEY, honey)


def test_two_files_are_learnt(cli, farm_model, tmp_path):
    files = [
        save(tmp_path, *file)
        for file in (("en.json", f'["{HONEY}"]'), ("zh.json", '["莉娜爱蜜。"]'))
    ]
    cli("learn", "--file", files[0], "--file", files[1], "--model", farm_model)
    assert cli("decode", files[0], "--model", farm_model).stdout == '["莉娜爱蜜。"]'
