"""`build` and `stage`."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ebmt_tsc.build.plan import STAGE_NAMES
from ebmt_tsc.cli import options
from ebmt_tsc.cli.options import FILE
from ebmt_tsc.config import load_config, overridden

_SETTINGS = (
    options.model_override,
    click.option("--source-lang", help="Such as en."),
    click.option("--target-lang", help="Such as zh."),
    options.config,
    options.encoding,
    click.option("--tokenized", is_flag=True, help="Both sides have spaces between their tokens."),
    click.option("--trees", type=FILE, help="Penn trees of the source side, in place of parsing."),
    click.option(
        "--alignments", type=FILE, help="Pharaoh or GIZA++ A3 links, in place of aligning."
    ),
    click.option(
        "--lm", type=FILE, help="An ARPA or KenLM binary model, in place of estimating one."
    ),
    click.option("--dictionary", type=FILE, help="TSV or CC-CEDICT."),
    options.all_jobs,
)


def _with_settings(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_SETTINGS):
        command = option(command)
    return command


@click.command()
@click.argument("corpus", nargs=-1, type=FILE)
@_with_settings
def build(corpus: tuple[Path, ...], **settings: Any) -> None:
    """Build a model from a corpus.

    CORPUS is a source file and a target file that match line by line. Options outrank --config.
    Stages whose inputs have not changed are skipped.

    \b
    ebmt-tsc build train.en train.zh --model my-model --source-lang en --target-lang zh
    """
    if len(corpus) not in (0, 2):
        raise click.UsageError("CORPUS is two files: the source side, then the target side.")
    source, target = corpus or (None, None)
    _build(None, source=source, target=target, **settings)


@click.command()
@click.argument("name", type=click.Choice(STAGE_NAMES))
@click.option("--source", type=FILE, help="The corpus's source side.")
@click.option("--target", type=FILE, help="The corpus's target side.")
@_with_settings
def stage(name: str, **settings: Any) -> None:
    """Run one stage of a build, as Make does.

    \b
    ebmt-tsc stage tokens --config configs/demo.toml
    """
    _build(name, **settings)


def _build(only: str | None, config_file: Path | None, jobs: int | None, **settings: Any) -> None:
    from ebmt_tsc.build import run

    run.build(overridden(load_config(config_file), **settings), options.jobs_or_all(jobs), only)
