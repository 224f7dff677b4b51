import json

import pytest

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.tmx import read_tmx

TBX_2 = """<?xml version="1.0"?><martif type="TBX" xml:lang="en"><text><body>
<termEntry><langSet xml:lang="zh-CN">
  <tig><term>旧称</term><termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote></tig>
  <ntig><termGrp><term>抽水机</term></termGrp></ntig></langSet>
  <langSet xml:lang="en-US"><tig><term>water <hi>pump</hi></term></tig></langSet></termEntry>
<termEntry><langSet xml:lang="en"><tig><term>honey</term></tig></langSet>
  <langSet xml:lang="zh-CN"><tig><term>蜜糖</term></tig></langSet></termEntry>
</body></text></martif>"""
TBX_3 = """<tbx xmlns="urn:iso:std:iso:30042:ed-2"><text><body>
<conceptEntry><langSec xml:lang="en"><termSec><term>water pump</term></termSec></langSec>
  <langSec xml:lang="zh"><termSec><term>泵</term></termSec><termSec><term>抽水机</term>
  <termNote type="administrativeStatus">preferredTerm-admn-sts</termNote></termSec></langSec></conceptEntry>
<conceptEntry><langSec xml:lang="en"><termSec><term>honey</term></termSec></langSec>
  <langSec xml:lang="zh"><termSec><term>蜜糖</term></termSec></langSec></conceptEntry>
</body></text></tbx>"""


@pytest.fixture
def run(cli, farm_model):
    return lambda *words, **more: cli(*words, "--model", farm_model, **more)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("g.csv", "water pump,抽水机\nhoney,蜜糖\n"),
        ("g.csv", "\ufeffChinese;English;note\r\n抽水机;water pump;\r\n蜜糖;honey;sweet\r\n"),
        ("g.tsv", "term\ttranslation\nwater pump\t抽水机\nhoney\t蜜糖\nhoney\t花蜜\n"),
        ("g.txt", "# Glossary -*- coding: utf-8 -*-\nwater pump\t抽水机\nhoney\t蜜糖\ta remark\n"),
        ("g.tbx", TBX_2),
        ("g.xml", TBX_3),
    ],
)
def test_glossaries(run, tmp_path, name, content):
    (tmp_path / name).write_bytes(content.encode())
    assert run("terms", "import", tmp_path / name).stdout.startswith("added 2 terms")
    forbidden = "3\twater pump\t旧称\tforbidden\n" * (name == "g.tbx")
    assert run("terms", "list").stdout == "1\twater pump\t抽水机\n2\thoney\t蜜糖\n" + forbidden
    assert run("decode", stdin="The water pump likes honey.\n").stdout == "抽水机喜欢蜜糖。\n"


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g.csv", "honey,蜜糖\n?!,问\n", "g.csv, line 2: the term has no words"),
        ("g.csv", "蜜糖,honey\n", "g.csv: the sides look swapped"),
        ("g.tbx", "<martif><text>", "g.tbx, line 1: is not well-formed XML"),
        ("g.tbx", TBX_3.replace('"zh"', '"de"'), "skipped 2 in other languages (de, en)"),
    ],
)
def test_a_bad_glossary_adds_nothing(run, tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content.encode())
    assert cause in run("terms", "import", tmp_path / name, status=1).output
    assert run("terms", "list").stdout == ""


def test_a_term_that_tbx_forbids_is_neither_produced_nor_exported(run, tmp_path):
    assert "蜂蜜" in run("decode", stdin="The ladder likes honey.").stdout
    status = '<termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote>'
    (tmp_path / "g.tbx").write_text(TBX_3.replace("蜜糖</term>", "蜂蜜</term>" + status), "utf-8")
    assert run("terms", "import", tmp_path / "g.tbx").stdout == "added 1 terms and 1 forbidden\n"
    assert "蜂蜜" not in run("decode", stdin="The ladder likes honey.").stdout
    exported = run("terms", "export")
    assert ("蜂蜜" in exported.stdout, "left out 1 forbidden" in exported.stderr) == (False, True)


def test_learning_prints_what_differs(run):
    printed = run("learn", "Lena likes honey.", "莉娜喜欢蜜糖。").stdout
    assert printed == "correction 1: Lena likes honey. → 莉娜喜欢蜜糖。\n  honey → 蜜糖\n"
    assert "Give SOURCE and TARGET" in run("learn", "Lena", status=2).output


def test_a_file_is_learnt_past_its_bad_rows(run, tmp_path):
    rows = [
        "Lena likes honey.\t莉娜喜欢蜜糖。",
        "goat " * 300 + "\t羊",
        "The ladder is quiet.\t扶梯很安静。",
    ]
    (tmp_path / "pairs.tsv").write_text("\n".join(rows), encoding="utf-8")
    result = run("learn", "--file", tmp_path / "pairs.tsv")
    assert "pairs.tsv, line 2: the source has over 250 words" in result.stderr
    assert "learnt 2 of 3 pairs" in result.stderr
    assert run("decode", stdin="The ladder likes honey.\n").stdout == "扶梯喜欢蜜糖。\n"


@pytest.mark.parametrize(
    ("table", "adding"), [("terms", ["terms", "add"]), ("corrections", ["learn"])]
)
def test_listing_removing_and_exporting(run, tmp_path, table, adding):
    pairs = [
        ("<script>a</script> & 'b'); DROP TABLE terms; --", "]]>甲&amp;"),
        ("b", "乙"),
        ("c", "丙"),
    ]
    for pair in pairs:
        run(*adding, *pair)
    run(table, "export", tmp_path / "out.tmx")
    exported = read_tmx(tmp_path / "out.tmx", Languages("en", "zh"), None)
    assert [(entry.source, entry.target) for entry in exported] == pairs
    assert run(table, "export").stdout == (tmp_path / "out.tmx").read_text(encoding="utf-8")
    assert f"there is no {table[:-1]} 9" in run(table, "remove", 1, 9, status=1).output
    assert "would hold TMX" in run(table, "export", tmp_path / "mine.csv", status=1).output
    run(*adding, "404", "未找到")
    assert run(table, "remove", 1, "c", "404").stdout.endswith("3\tc\t丙\n4\t404\t未找到\n")
    assert [row["id"] for row in json.loads(run(table, "list", "--json").stdout)] == [2]
