"""Options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import get_args

import click

from ebmt_tsc.config import InputFormat

FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
POSITIVE = click.IntRange(min=1)

references = click.argument(
    "references", metavar="REFERENCE...", nargs=-1, required=True, type=FILE
)
config = click.option("--config", "config_file", type=FILE, help="A TOML file of settings.")
model = click.option("--model", type=FOLDER, required=True, help="The model's folder.")
model_override = click.option("--model", type=FOLDER, help="The model's folder.")
encoding = click.option("--encoding", help="Of files without a byte-order mark.  [default: UTF-8]")
all_jobs = click.option("--jobs", type=POSITIVE, help="Processes to use.  [default: all cores]")
input_format = click.option(
    "--input-format",
    type=click.Choice(get_args(InputFormat)),
    default="text",
    show_default=True,
    help="A line is text, tokens, a Penn tree or several parses; or the file is CoNLL-U.",
)


def jobs_or_all(jobs: int | None) -> int:
    """Return the value of `all_jobs`."""
    from ebmt_tsc.parallel.shards import all_cores

    return jobs or all_cores()
