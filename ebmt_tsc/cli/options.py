"""Options that several commands share."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

from ebmt_tsc.config import Engine, InputFormat, Preset, Search, load_config
from ebmt_tsc.text.encodings import is_encodable


def text(value: str) -> str:
    """Return an argument, unless it is not valid UTF-8."""
    if not is_encodable(value):
        raise ValueError("it has bytes that are not UTF-8")
    return value


def _take_defaults(context: click.Context, _: click.Parameter, file: Path | None) -> None:
    settings = load_config(file)
    named = {"model": settings.model, "adviser": settings.adviser}
    context.default_map = {name: value for name, value in named.items() if value}


TEXT = click.types.FuncParamType(text)
FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
POSITIVE = click.IntRange(min=1)

references = click.argument(
    "references", metavar="REFERENCE...", nargs=-1, required=True, type=FILE
)
config = click.option("--config", "config_file", type=FILE, help="A TOML file of settings.")
model = click.option("--model", type=FOLDER, required=True, help="The model's folder.")
model_override = click.option("--model", type=FOLDER, help="The model's folder.")
encoding = click.option(
    "--encoding", help="The encoding of files that declare none.  [default: UTF-8]"
)
all_jobs = click.option("--jobs", type=POSITIVE, help="Processes to use.  [default: all cores]")
scheduler = click.option(
    "--scheduler", metavar="ADDRESS", help="Work on this Dask cluster, such as tcp://HOST:8786."
)
input_format = click.option(
    "--input-format",
    type=click.Choice(get_args(InputFormat)),
    default="text",
    show_default=True,
    help="Raw text, tokens, one Penn tree a line, several a line (forest), or CoNLL-U.",
)
_SEARCH = (
    click.option(
        "--engine",
        type=click.Choice(get_args(Engine)),
        default="tsc",
        show_default=True,
        help="tsc: source trees to target strings. transfer: dependency tree to dependency tree.",
    ),
    click.option("--rules", type=FILE, help="Your own rules, for the transfer engine."),
    click.option(
        "--preset",
        type=click.Choice(get_args(Preset)),
        default="default",
        show_default=True,
        help="For the tsc engine: our best search, or that of Liu et al. (2005) as published.",
    ),
    click.option(
        "--beam", type=POSITIVE, help="The beam size; smaller is faster and a little worse."
    ),
    click.option(
        "--adviser",
        metavar="MODEL",
        help="Use this T5 or OPUS-MT model (a folder or Hugging Face name) where no match is near.",
    ),
    click.option(
        "--config",
        type=FILE,
        is_eager=True,
        expose_value=False,
        callback=_take_defaults,
        help="A TOML file that names the model and the adviser.",
    ),
)


def search(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that choose a decoder, and pass them on as one `search`."""

    @functools.wraps(command)
    def with_search(**given: Any) -> None:
        chosen = {field.name: given.pop(field.name) for field in dataclasses.fields(Search)}
        command(search=Search(**chosen), **given)

    return functools.reduce(lambda inner, option: option(inner), reversed(_SEARCH), with_search)


def jobs_or_all(jobs: int | None) -> int:
    """Return the value of `all_jobs`."""
    from ebmt_tsc.parallel.shards import all_cores

    return jobs or all_cores()
