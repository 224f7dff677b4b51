"""`corrections`."""

from __future__ import annotations

import click

from ebmt_tsc.cli.table_commands import add_table_commands


@click.group()
def corrections() -> None:
    """List, remove or export what `learn` has stored.

    \b
    ebmt-tsc corrections list --model my-model
    ebmt-tsc corrections export corrections.tmx --model my-model
    """


add_table_commands(corrections, "corrections")
