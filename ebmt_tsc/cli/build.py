"""`build` and `stage`."""

from __future__ import annotations

import gc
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
    click.option("--source-lang", help="A language code, such as en."),
    click.option("--target-lang", help="A language code, such as zh or pt-BR."),
    options.config,
    options.encoding,
    click.option("--tokenized", is_flag=True, help="Both sides have spaces between their tokens."),
    click.option("--trees", type=FILE, help="Penn or CoNLL-U trees of the source side."),
    click.option(
        "--target-trees", type=FILE, help="Trees of the target side, for the transfer engine."
    ),
    click.option(
        "--alignments", type=FILE, help="Pharaoh or GIZA++ A3 links, in place of aligning."
    ),
    click.option(
        "--lm", type=FILE, help="An ARPA or KenLM binary model, in place of estimating one."
    ),
    click.option("--dictionary", type=FILE, help="A bilingual dictionary, as TSV or CC-CEDICT."),
    click.option(
        "--background",
        type=click.Path(path_type=Path),
        multiple=True,
        metavar="CORPUS",
        help="General parallel text, for words that the memory lacks. Repeat for each file.",
    ),
    click.option(
        "--parser",
        type=click.Choice(["compact", "stanza"]),
        help="The shipped English parser, or one from `download parser`.  [default: compact]",
    ),
    options.all_jobs,
    options.scheduler,
)


def _with_settings(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_SETTINGS):
        command = option(command)
    return command


@click.command()
@click.argument("corpus", nargs=-1, type=click.Path(path_type=Path))
@_with_settings
def build(corpus: tuple[Path, ...], **settings: Any) -> None:
    """Build a model from a corpus.

    CORPUS is any number of TMX, XLIFF, PO, CSV, TSV, XLSX and `source ||| target` files, folders
    of them, and plain files in twos that match line by line. Options override --config. Stages
    whose inputs have not changed are skipped.

    \b
    ebmt-tsc build memory.tmx locale/ --model my-model --source-lang en --target-lang zh
    ebmt-tsc build train.en train.zh --model my-model --source-lang en --target-lang zh
    """
    _build(None, files=corpus, **settings)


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

    gc.set_threshold(5_000_000)  # a build makes millions of objects that last, and few cycles
    run.build(overridden(load_config(config_file), **settings), options.jobs_or_all(jobs), only)
