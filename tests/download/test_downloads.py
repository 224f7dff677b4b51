"""Against a server of our own on loopback, never the real hosts."""

import hashlib
import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from stanza.resources.common import DEFAULT_RESOURCES_VERSION

from ebmt_tsc.config import ParserSettings, load_config
from ebmt_tsc.syntax.parser import COMPACT_FILES, COMPACT_PARSER, parse_sentences
from ebmt_tsc.text.lines import read_lines

ROOT = Path(__file__).parents[2]
ARCHIVE = "/cmn-en.txt.zip"


def archive(chinese=60):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("README", "Model-written pairs.")
        file.writestr(
            "Tatoeba.cmn-en.en", "".join(f"Lena has {n // 2} goats.\n" for n in range(60))
        )
        file.writestr(
            "Tatoeba.cmn-en.cmn",
            "".join(f"莉娜有{n // 2}{'只头'[n % 2]}山羊。\n" for n in range(chinese)),
        )
    return data.getvalue()


def test_a_corpus_is_fetched_split_and_configured(cli, host, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    host.files[ARCHIVE] = 200, archive(), 0
    for _ in range(2):
        assert (
            "6 pairs in test, 6 pairs in dev"
            in cli("download", "corpus", "en", "zh", "--url", host.url).stdout
        )
    config = load_config(Path("corpora/tatoeba-en-zh/config.toml"))
    train, dev, test = (
        set(read_lines(part.source)) for part in (config.corpus, config.dev, config.test)
    )
    assert (len(train | dev | test), train & (dev | test)) == (30, set())
    assert config.model == Path("models/tatoeba-en-zh")
    assert (
        "holds other files"
        in cli("download", "corpus", "en", "zh", "--url", host.url, "--output=.", status=1).output
    )


def test_make_corpus_runs_that_command():
    command = [
        "make",
        "--dry-run",
        "--no-print-directory",
        "-o",
        ".venv/installed",
        "corpus",
        "TARGET_LANG=de",
        "OPUS=http://127.0.0.1:9",
    ]
    printed = subprocess.check_output(command, cwd=ROOT, text=True).replace("\\\n", "").split()
    assert printed[-6:] == ["download", "corpus", "'en'", "'de'", "--url", "'http://127.0.0.1:9'"]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((404, b"", 0), "answered 404; OPUS may have no such pair"),
        ((503, b"", 0), "answered 503"),
        ((200, archive()[:200], 99), "was cut off"),
        ((200, archive()[:200], 0), "is not a whole ZIP file"),
        ((200, b"<html>Sign in to this network</html>", 0), "is not a whole ZIP file"),
        ((200, archive(59), 0), "two sides differ in length"),
        (None, "cannot be fetched"),
    ],
    ids=range(7),
)
def test_a_bad_download_writes_nothing(cli, host, tmp_path, answer, cause):
    host.files[ARCHIVE] = answer
    if not answer:
        host.shutdown()
        host.server_close()
    failed = cli(
        "download", "corpus", "en", "zh", "--url", host.url, "--output", tmp_path / "c", status=1
    )
    assert cause in failed.output
    assert not (tmp_path / "c").exists()


def test_a_parser_is_fetched_checked_and_then_used(cli, host, tmp_path):
    """Our own weights stand in for Stanza's."""
    files = dict(zip(("pos", "constituency", "pretrain"), COMPACT_FILES, strict=True))
    bodies = {kind: (COMPACT_PARSER / name).read_bytes() for kind, name in files.items()} | {
        "tokenize": b"unused"
    }
    english = {
        kind: {"small": {"md5": hashlib.md5(body).hexdigest()}} for kind, body in bodies.items()
    }
    english["constituency"]["small"]["dependencies"] = [{"model": "pretrain", "package": "small"}]
    english |= {
        "lang_name": "English",
        "packages": {"default": dict.fromkeys(["tokenize", "pos", "constituency"], "small")},
    }
    command = ["download", "parser", "en", "--url", host.url, "--output", tmp_path]
    assert "404" in cli(*command, status=1).output

    listing = json.dumps({"en": english, "xx": {"lang_name": "Untreed"}, "url": host.url}).encode()
    host.files = {f"/en/{kind}/small.pt": (200, body, 0) for kind, body in bodies.items()}
    host.files[f"/resources_{DEFAULT_RESOURCES_VERSION}.json"] = 200, listing, 0
    assert "lists no parser for 'xx'" in cli(*command[:2], "xx", *command[3:], status=1).output
    for answer in (500, b"busy", 0), (200, bodies["pos"][:999], 0), (200, bodies["pos"][:999], 5):
        host.files["/en/pos/small.pt"] = answer
        assert "did not arrive whole" in cli(*command, status=1).output
    host.files["/en/pos/small.pt"] = 200, bodies["pos"], 0
    assert "a constituency parser is in" in cli(*command).stdout
    host.shutdown()
    host.server_close()
    assert "did not arrive whole" in cli(*command, status=1).output
    (tree,) = parse_sentences(
        ParserSettings("stanza", folder=tmp_path), "en", [["Lena", "sings", "."]]
    )
    assert [child.category for child in tree.children[0].children] == ["NP", "VP", "."]


def test_nothing_else_opens_a_connection(tmp_path):
    (tmp_path / "a.tsv").write_text(
        "Lena likes goats.\t莉娜喜欢山羊。\nIto likes boats.\t伊藤喜欢船。\n", encoding="utf-8"
    )
    script = """
import os, sys
sys.addaudithook(lambda event, _: event in ("socket.connect", "socket.getaddrinfo") and os._exit(7))
from ebmt_tsc.cli.main import main
for words in (["build", "a.tsv", "--source-lang=en", "--target-lang=zh", "--jobs=1"], ["learn", "Ito sings.", "唱"],
              ["decode", "a.tsv", "--format=text"], ["explain", "Ito likes goats.", "--engine=transfer"], ["search", "goats"]):
    main([*words, "--model=m"], standalone_mode=False)
main(["eval", "a.tsv", "a.tsv", "--target-lang=zh"])
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, check=False
    )
    assert (done.returncode, b"BLEU  100.00" in done.stdout) == (0, True)
