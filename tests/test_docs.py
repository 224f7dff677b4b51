"""The README's and the tutorial's commands are run as written; links and examples are checked."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.tmx import format_tmx
from ebmt_tsc.text.writing import write_lines
from ebmt_tsc.transfer.hierarchy import TypeHierarchy
from ebmt_tsc.transfer.notation import read_rules

ROOT = Path(__file__).parents[1]
PAGES = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("[cm]o[rd]*/README.md")]
# Two commands would never end: the tests themselves, and the server, which is stopped once it is up.
INSTEAD = {
    "make test": "make -n test",
    "ebmt-tsc serve --model my-model": "(ebmt-tsc serve --model my-model --port 0 2>log & "
    "until grep -q 'serving on' log; do kill -0 $!; sleep 0.2; done; kill $!)",
}


def blocks(page, kinds):
    text = (ROOT / page).read_text(encoding="utf-8")
    fenced = re.findall(r"^```(\w*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
    return [(kind, block) for kind, block in fenced if kind in kinds]


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """This checkout's code and environment, without its corpora and models."""
    if not (ROOT / ".venv/installed").exists():
        pytest.skip("needs `make install`")
    folder = tmp_path_factory.mktemp("checkout")
    for name in ("Makefile", ".venv", "ebmt_tsc", "pyproject.toml", "setup.py", "constraints.txt"):
        (folder / name).symlink_to(ROOT / name)
    shutil.copytree(ROOT / "configs", folder / "configs")
    return folder


def run_page(page, folder):
    """Run all its commands in one shell. Yield each with its output and the output that is shown."""
    steps = []
    for kind, block in blocks(page, ("sh", "console")):
        for line in block.splitlines():
            if kind == "sh" or line.startswith("$ "):
                steps.append((line.removeprefix("$ "), []))
            else:
                steps[-1][1].append(line)
    script = "\nprintf '\\f'\n".join(INSTEAD.get(command, command) for command, _ in steps)
    environment = os.environ | {"MAKEFLAGS": "", "MAKELEVEL": ""}
    done = subprocess.run(
        ["bash", "-ec", script], cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stderr
    for (command, shown), output in zip(steps, done.stdout.split("\f"), strict=True):
        yield command, output, shown


def test_the_readme(checkout):
    pairs = [("Open the barn.", "打开谷仓。", ""), ("Close the gate.", "关上大门。", "")]
    write_lines(checkout / "memory.tmx", format_tmx(pairs, Languages("en", "zh")))
    write_lines(checkout / "messages.po", ['msgid "Open the barn."', 'msgstr ""'])
    for command, output, shown in run_page("README.md", checkout):
        assert not shown or output.splitlines() == shown
        assert not command.startswith("make demo") or "BLEU" in output
    assert 'msgstr "打开谷仓。"' in (checkout / "out.po").read_text(encoding="utf-8")
    ((_, example),) = blocks("docs/api.md", ["python"])
    assert "train.en" in subprocess.check_output(
        [sys.executable, "-c", example], cwd=checkout, encoding="utf-8"
    )


def test_the_tutorial_ends_in_its_score(checkout):
    if (checkout / "models/demo").exists():  # the same config: its finished stages save a minute
        shutil.copytree(checkout / "models/demo/stages", checkout / "models/tutorial/stages")
    *steps, (_, scores, (expected,)) = run_page("docs/tutorial.md", checkout)
    for _, output, shown in steps:
        assert not shown or output.splitlines() == shown
    found, wanted = (float(re.search(r"BLEU +(\S+)", text)[1]) for text in (scores, expected))
    assert found == pytest.approx(wanted, abs=0.5)


def test_the_rules_that_are_shown_are_sound(tmp_path):
    ((_, rules),) = blocks("docs/transfer.md", [""])
    (tmp_path / "rules").write_text(rules, encoding="utf-8")
    assert len(read_rules(tmp_path / "rules", TypeHierarchy())) == 3


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_named_modules_exist(page):
    text = page.read_text(encoding="utf-8")
    for file, anchor in re.findall(r'(?:\]\(|src=")([^)#"]*)#?([^)"]*)', text):
        target = page.parent / file if file else page
        assert target.exists()
        headings = (
            re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            if anchor
            else []
        )
        assert not anchor or anchor in [
            re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
        ]
    modules = [
        "/" + f.as_posix()
        for top in ("ebmt_tsc", "tests", "benchmarks")
        for f in (ROOT / top).rglob("*.py*")
    ]
    for name in re.findall(r"`([\w/]+\.pyx?)`", text):
        assert any(module.endswith("/" + name) for module in modules), name
