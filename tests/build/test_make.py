import json
import re
import subprocess
from pathlib import Path

import pytest

from ebmt_tsc.build.demo import write_demo_corpus
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import write_lines
from tests import toy

ROOT = Path(__file__).parents[2]
pytestmark = pytest.mark.skipif(
    not (ROOT / ".venv/installed").exists(), reason="needs `make install`"
)


def make(*arguments):
    command = ["make", "-o", ".venv/installed", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8", check=False)
    return done.stdout + done.stderr


def stale(*arguments):
    return re.findall(r"ebmt-tsc stage (\w+)", make("-n", "build-examples", *arguments))


def test_make_builds_shows_what_is_stale_and_evaluates(tmp_path):
    folder = tmp_path / "my corpus"
    folder.mkdir()
    source, target, trees, links = (
        json.dumps(f.name) for f in toy.write_corpus(folder, toy.EXAMPLES)
    )
    lines = [
        'model = "m"',
        'source_lang = "en"',
        'target_lang = "zh"',
        "[corpus]",
        "tokenized = true",
    ]
    lines += [
        f"source = {source}",
        f"target = {target}",
        f"trees = {trees}",
        f"alignments = {links}",
    ]
    lines += ["[test]", f"source = {trees}", f"references = {target}", 'input_format = "trees"']
    write_lines(folder / "c.toml", lines)
    config = f"CONFIG={folder}/c.toml"
    assert stale(config) == ["tokens", "lm", "links", "words", "trees", "store"]
    assert "BLEU  100.00" in make("eval", config)
    assert stale(config) == []
    (folder / "toy.align").touch()
    assert stale(config) == ["links", "words", "store"]
    assert make("build-examples", config).count("up to date") == 3
    write_lines(folder / "c.toml", [*lines, "[lm]", "order = 2"])
    assert stale(config) == ["lm", "store"]
    assert "LM + TM + MS + BW" in make("ablation", config)


def test_a_users_file_names_reach_the_stages_as_text(tmp_path):
    name = tmp_path / "it's; `a` #1.de"
    plan = make("-n", "build-examples", f"SOURCE={name}", "TARGET=b.en", "ALIGNMENTS=c")
    command = re.search(r"ebmt-tsc stage tokens (.*)", plan)[1]
    echoed = subprocess.check_output(["sh", "-c", f"printf '%s\\n' {command}"], text=True)
    expected = {f"--source={name}", "--alignments=c", "--source-lang=de", "--target-lang=en"}
    assert expected <= set(echoed.splitlines())


def test_a_bad_config_stops_make_with_its_cause():
    assert "absent.toml: cannot be read" in make("eval", "CONFIG=absent.toml")


def test_the_demo_holds_its_test_set_out(tmp_path):
    write_demo_corpus(tmp_path)
    for language in ("en", "zh"):
        train, test = (read_lines(tmp_path / f"{part}.{language}") for part in ("train", "test"))
        assert len(train) > 3800
        assert len(test) == 200
        assert not set(train) & set(test)
