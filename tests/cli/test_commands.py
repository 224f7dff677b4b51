import json
import subprocess
import sys

import pytest

from ebmt_tsc.text.writing import write_lines
from tests import toy

TREES = [tree for tree, _, _ in toy.EXAMPLES]
TEXTS = [target.replace(" ", "") for _, target, _ in toy.EXAMPLES]
COMMAND = [sys.executable, "-m", "ebmt_tsc"]


@pytest.fixture
def decode(toy_model):
    return ["decode", "--model", str(toy_model), "--input-format", "trees"]


def test_one_line_out_for_each_line_in(cli, decode):
    assert cli(*decode, stdin=f"{TREES[0]}\r\n\n{TREES[1]}").stdout == f"{TEXTS[0]}\n\n{TEXTS[1]}\n"


def test_two_jobs_give_the_same_file(cli, decode, tmp_path):
    write_lines(tmp_path / "in", [*TREES, TREES[0].replace("book", "boat")] * 110)
    for jobs in ("1", "2"):
        cli(*decode, tmp_path / "in", "--jobs", jobs, "--output", tmp_path / jobs)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert (tmp_path / "1").read_bytes().count(b"\n") == 550


def test_json_nbest_and_stats(cli, decode):
    result = cli(*decode, "--preset", "paper", "--json", "--stats", stdin="(X (NN goat) (NN GPS))")
    assert json.loads(result.stdout)["links"] == [[0, 0], [1, 1]]
    rows = [line.split() for line in result.stderr.splitlines()]
    assert ["join", "2", "1"] in rows
    assert ["copy", "1", "1"] in rows
    lines = cli(*decode, "--nbest", 3, stdin="(X (X |||))\n").stdout.splitlines()
    assert [line.split(" ||| ")[:2] for line in lines] == [["0", "&#124;" * 3]]


def test_lines_before_a_bad_tree_are_kept(cli, decode):
    result = cli(*decode, stdin=f"{TREES[0]}\n(S (NN a)\n", status=1)
    assert result.stdout == TEXTS[0] + "\n"
    assert "standard input, line 2: the tree lacks 1 closing bracket" in result.stderr


def test_conllu_is_not_taken_for_text(cli, toy_model, tmp_path):
    (trees := tmp_path / "en.conllu").write_text("1\tGoats\t_\tNOUN\t_\t_\t0\troot\t_\t_\n")
    assert (
        "add --input-format conllu" in cli("decode", trees, "--model", toy_model, status=2).output
    )
    languages = "--source-lang=en", "--target-lang=zh"
    refused = cli("build", trees, trees, "--model", tmp_path / "model", *languages, status=1)
    assert "en.conllu: holds trees; give the sentences as text" in refused.output


def test_missing_files_are_named(cli, decode, tmp_path):
    assert "is not a model" in cli("decode", "--model", tmp_path, stdin="", status=1).stderr
    assert "absent: cannot be read" in cli(*decode, tmp_path / "absent", status=1).stderr
    assert (
        "cannot be written" in cli(*decode, "--output", tmp_path / "a/b", stdin="", status=1).stderr
    )


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_pipe_is_answered_line_by_line_and_may_close(decode, jobs):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [*COMMAND, *decode, "--jobs", jobs], encoding="utf-8", **pipes
    ) as process:
        for tree, text in zip(TREES, TEXTS, strict=True):
            print(tree, file=process.stdin, flush=True)
            assert process.stdout.readline() == text + "\n"
        process.stdout.close()
        print(TREES[0], file=process.stdin, flush=True)
        assert process.stderr.read() == ""


def test_eval(cli, tmp_path):
    write_lines(tmp_path / "out", TEXTS)
    write_lines(tmp_path / "other", TEXTS[::-1])
    write_lines(tmp_path / "short", TEXTS[1:])
    command = ("eval", "--target-lang", "zh", tmp_path / "out")
    scores = json.loads(cli(*command, tmp_path / "other", tmp_path / "out", "--json").stdout)
    assert (scores["bleu"], scores["chrf"]) == pytest.approx((100, 100))
    assert scores["nist"] > 4
    assert cli(*command, tmp_path / "other").stdout.count("nrefs:1") == 3
    assert "short: has 3 lines, but" in cli(*command, tmp_path / "short", status=1).stderr


@pytest.mark.parametrize(("helping", "unwanted"), [(True, "numpy"), (False, "torch")])
def test_help_and_translating_text_import_nothing_heavy(toy_model, helping, unwanted):
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "ebmt_tsc",
        *(["--help"] if helping else ["decode", "--model", str(toy_model)]),
    ]
    done = subprocess.run(
        command, input="A goat can't row.", capture_output=True, encoding="utf-8", check=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert ("click" if helping else "ebmt_tsc.syntax.compact_parser") in imported
    assert not imported & {unwanted, "nltk", "stanza"}
