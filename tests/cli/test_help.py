import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import click
import pytest

from ebmt_tsc.cli.main import main

REFERENCE = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")


def commands(command=main, words=()):
    yield words, command
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, (*words, name))


@pytest.mark.parametrize(
    ("words", "command"),
    list(commands()),
    ids=lambda x: "-".join(x) if isinstance(x, tuple) else "",
)
def test_each_command_has_an_example_and_is_in_the_reference(cli, words, command):
    assert f"ebmt-tsc {' '.join(words)}" in cli(*words, "--help").stdout.partition("\n")[2]
    options = [p.opts[0] for p in command.params if isinstance(p, click.Option)]
    assert [name for name in (" ".join(words), *options) if name not in REFERENCE] == []


def test_the_version(cli):
    assert version("ebmt-tsc") in cli("--version").stdout


def test_bash_completes_a_command(cli):
    script = cli("completion", "bash").stdout
    script += f"\nCOMP_WORDS=(ebmt-tsc ex); COMP_CWORD=1; _ebmt_tsc_completion {Path(sys.executable).with_name('ebmt-tsc')}"
    assert (
        subprocess.check_output(["bash", "-c", script + "; echo $COMPREPLY"], text=True)
        == "explain\n"
    )


@pytest.mark.parametrize(
    ("module", "words", "extra"),
    [
        ("uvicorn", ["serve"], "server"),
        ("distributed", ["decode", "--scheduler=127.0.0.1:9"], "cluster"),
    ],
)
def test_a_missing_extra_names_its_install_command(
    cli, toy_model, monkeypatch, module, words, extra
):
    for ours in ("ebmt_tsc.server", "ebmt_tsc.server.app", "ebmt_tsc.parallel.cluster"):
        monkeypatch.delitem(sys.modules, ours, raising=False)
    monkeypatch.setitem(sys.modules, module, None)
    assert (
        f"pip install '.[{extra}]'" in cli(*words, "--model", toy_model, stdin="", status=1).output
    )
