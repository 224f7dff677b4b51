"""Whatever stops a command, the last model stays whole and the next run finishes the work."""

import json
import os
import random
import shutil
import subprocess
import sys

import pytest

from ebmt_tsc import Translator
from ebmt_tsc.build import parsing
from ebmt_tsc.text.writing import write_lines
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS
from tests import farm, toy
from tests.faults import run_with_fault

FAULTS = "SIGKILL", "SIGINT", "full disk"
LINE = "(S (NP (NNP Lena)) (VP (VBZ likes) (NP (NN ginger))) (. .))"
CORRECTED = "(S (NP (NNP Ito)) (VP (VBZ sings)) (. .))"


def building(folder, model, ginger="生姜"):
    folder.mkdir(exist_ok=True)
    examples = [(tree, text.replace("生姜", ginger), links) for tree, text, links in toy.EXAMPLES]
    source, target, trees, links = toy.write_corpus(folder, examples)
    options = "--source-lang=en", "--target-lang=zh", "--jobs=1", "--tokenized"
    return [
        "build",
        source,
        target,
        "--model",
        model,
        "--trees",
        trees,
        "--alignments",
        links,
        *options,
    ]


def translated(model):
    results = Translator.load(model).translate_all([LINE, CORRECTED], input_format="trees")
    assert results[1].text == "伊藤唱歌。"
    return results[0].text


@pytest.fixture
def old(cli, tmp_path):
    cli(*building(tmp_path / "first", tmp_path / "old"))
    Translator.load(tmp_path / "old").learn(CORRECTED, "伊藤唱歌。", input_format="trees")
    return tmp_path / "old"


def stopped_at_random(command, old, model, fault, times):
    """Yield after each run that met `fault`, each time on a new copy of `old`, if there is one."""

    def run(*more):
        shutil.rmtree(model, ignore_errors=True)
        if old:
            shutil.copytree(old, model)
        return run_with_fault(command, model, *more)

    status, _, count = run()
    assert status == 0
    last = range(max(1, count - 90), count + 1)  # where the manifest is switched
    rng, stopped = random.Random(fault), 0
    for moment in [*rng.sample(range(1, count + 1), times), *rng.sample(last, times // 2), 1, 2, 3]:
        status, errors, _ = run(fault, moment)
        stopped += status != 0
        assert "Traceback" not in errors
        assert fault != "full disk" or not status or "No space left on device" in errors
        yield
    assert stopped


@pytest.mark.parametrize("fault", FAULTS)
def test_a_rebuild_that_is_stopped(cli, tmp_path, old, fault):
    command = building(tmp_path / "second", model := tmp_path / "model", "老姜")
    for _ in stopped_at_random(command, old, model, fault, 8):
        assert translated(model) in ("莉娜喜欢生姜。", "莉娜喜欢老姜。")
        cli(*command)
        assert translated(model) == "莉娜喜欢老姜。"
        assert not list(model.rglob("*.part"))


def test_a_first_build_that_is_killed(cli, tmp_path):
    command = building(tmp_path / "first", model := tmp_path / "model")
    for _ in stopped_at_random(command, None, model, "SIGKILL", 4):
        cli(*command)
        assert Translator.load(model).translate(LINE, input_format="trees").text == "莉娜喜欢生姜。"


@pytest.mark.parametrize("fault", FAULTS)
def test_tuning_that_is_stopped(tmp_path, old, fault):
    (old / "weights.json").write_text('{"boundary_words": 99, "joins": 99, "words": 99}')
    write_lines(tmp_path / "dev.trees", [f"(X (X A) (X B) (X C) (X D) (X E) (X F) {LINE})"] * 2)
    write_lines(tmp_path / "dev.zh", ["A B C D E F莉娜喜欢生姜。"] * 2)
    model = tmp_path / "model"
    command = (
        "tune",
        tmp_path / "dev.trees",
        tmp_path / "dev.zh",
        "--input-format=trees",
        "--model",
        model,
    )
    shutil.copytree(old, model)
    count, statuses = run_with_fault(command, model)[2], set()
    for moment in range(count - 5, count + 1):  # it writes nothing before these
        shutil.copy(old / "weights.json", model)
        status, errors, _ = run_with_fault(command, model, fault, moment)
        statuses.add(status)
        assert "Traceback" not in errors
        saved = len(json.loads((model / "weights.json").read_bytes()))
        assert saved == 3 or translated(model) == "莉娜喜欢生姜。"
        assert saved == len(DEFAULT_WEIGHTS) or (saved == 3 and status)
    assert statuses != {0}


def test_two_builds_into_one_folder(tmp_path, old):
    commands = [building(tmp_path / word, old, word) for word in ("老姜", "嫩姜")]
    started = [subprocess.Popen([sys.executable, "-m", "ebmt_tsc", *c]) for c in commands]
    assert [process.wait() for process in started] == [0, 0]
    assert translated(old) in ("莉娜喜欢老姜。", "莉娜喜欢嫩姜。")


def test_a_stage_refuses_the_files_of_another_corpus(cli, tmp_path, old):
    _, source, target, *options = building(tmp_path / "second", old, "老姜")
    refused = cli("stage", "store", "--source", source, "--target", target, *options, status=1)
    assert "stage tokens was run on another corpus" in refused.output


def test_only_new_sentences_are_parsed_and_finished_shards_are_kept(tmp_path, monkeypatch):
    parsed, parse_shard, limit = [], parsing._parse_shard, 10

    def counted(settings, language, shard):
        if len(parsed) == limit:
            raise KeyboardInterrupt
        parsed.extend(" ".join(words) for _, words in shard)
        return parse_shard(settings, language, shard)

    monkeypatch.setattr(parsing, "_parse_shard", counted)
    monkeypatch.setattr(parsing, "_SHARD", 5)
    with pytest.raises(KeyboardInterrupt):
        farm.build_model(tmp_path)
    limit = None
    farm.build_model(tmp_path)
    assert parsed == [line.split(" | ")[0] for line in farm.PAIRS.splitlines()]
    parsed.clear()
    more = "Ito hums . | 伊藤 哼唱 。 | 0-0 1-1 2-2\n" + farm.PAIRS
    grown = farm.build_model(tmp_path, more)
    assert parsed == ["Ito hums ."]
    (tmp_path / "anew").mkdir()
    anew = farm.build_model(tmp_path / "anew", more)
    assert (grown / "manifest.json").read_bytes() == (anew / "manifest.json").read_bytes()


def test_the_same_inputs_give_the_same_model_and_output(tmp_path):
    sides = list(zip(*(line.split(" | ") for line in farm.PAIRS.splitlines()), strict=True))
    write_lines(tmp_path / "a.tsv", map("\t".join, zip(*sides[:2], strict=True)))
    script = (
        "import sys; from ebmt_tsc import Translator; from ebmt_tsc.cli.main import main\n"
        "main(sys.argv[1:], standalone_mode=False)\n"
        "for engine in ('tsc', 'transfer'):\n"
        "    translator = Translator.load(sys.argv[-1], engine=engine)\n"
        "    print(ascii(translator.learn('My aunt sold a ladder.', '我姑姑把扶梯卖了。').learnt))\n"
        "    print(ascii(translator.alternatives('The miller sold the wooden ladder.', 5)))"
    )
    options = "build", tmp_path / "a.tsv", "--source-lang=en", "--target-lang=zh", "--jobs"
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", script, *options, n, "--model", tmp_path / n],
            env=os.environ | {"PYTHONHASHSEED": n},
            stdout=subprocess.PIPE,
        )
        for n in "12"
    ]
    first, second = (run.communicate()[0] for run in runs)
    assert first == second
    assert first.count(b"\n") == 4
    files = [
        {f.relative_to(tmp_path / n): f.read_bytes() for f in (tmp_path / n).glob("[dm]*/*")}
        for n in "12"
    ]
    assert files[0] == files[1] != {}
