"""The `list`, `remove` and `export` subcommands that `terms` and `corrections` share."""

from __future__ import annotations

import json
import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ebmt_tsc.cli import options
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.registry import ending_of, named_format
from ebmt_tsc.result import Correction, Term

if TYPE_CHECKING:
    from ebmt_tsc.learning.stored.database import Database, Table


def add_table_commands(group: click.Group, table: Table) -> None:
    """Give `group` the three subcommands, for one table of the model's database."""

    def example(summary: str, words: str) -> str:
        return f"{summary}\n\n\b\nebmt-tsc {table} {words} --model my-model"

    @group.command("list", help=example(f"Print the {table}, each after its number.", "list"))
    @options.model
    @click.option("--json", "as_json", is_flag=True, help="Print them as a JSON list.")
    def list_rows(model: Path, as_json: bool) -> None:
        rows = _rows(open_database(model), table)
        if as_json:
            click.echo(json.dumps(list(map(asdict, rows)), ensure_ascii=False))
        else:
            print_rows(rows)

    @group.command(help=example(f"Remove {table}, each named by its number or source.", "remove 3"))
    @click.argument("which", nargs=-1, required=True, type=options.TEXT)
    @options.model
    def remove(which: tuple[str, ...], model: Path) -> None:
        removed = open_database(model).remove(table, which)
        click.echo("removed:")
        print_rows(removed)

    @group.command(help=example(f"Write the {table} as TMX.", f"export {table}.tmx"))
    @click.argument("file", required=False, type=options.FILE)
    @click.option(
        "--output", type=options.FILE, help="The same as FILE.  [default: standard output]"
    )
    @options.model
    def export(file: Path | None, output: Path | None, model: Path) -> None:
        from ebmt_tsc.formats.tmx import format_tmx
        from ebmt_tsc.text.writing import write_lines

        database = open_database(model)
        rows = _rows(database, table)
        units = [(row.source, row.target, row.created) for row in rows if not _is_forbidden(row)]
        if left := len(rows) - len(units):
            click.echo(f"left out {left} forbidden terms, which TMX cannot mark", err=True)
        lines = format_tmx(units, database.languages)
        if (path := file or output) and path != Path("-"):
            is_fit = not named_format(path) or ending_of(path) in (".tmx", ".xml", ".txt")
            if path.suffix.lower() == ".gz" or not is_fit:
                raise EbmtError.at(path, None, "would hold TMX; give it a name that ends in .tmx")
            write_lines(path, lines)
        else:
            sys.stdout.writelines(line + "\n" for line in lines)


def open_database(folder: Path) -> Database:
    """Open a model's corrections and terms. This works even if its examples are damaged."""
    from ebmt_tsc.formats.corpus_entry import Languages
    from ebmt_tsc.learning.stored.database import Database
    from ebmt_tsc.store.manifest import read_manifest

    return Database(folder, Languages(*read_manifest(folder).text.codes))


def _rows(database: Database, table: Table) -> Sequence[Correction | Term]:
    return database.terms() if table == "terms" else [x.public() for x in database.corrections()]


def print_rows(rows: Sequence[Correction | Term]) -> None:
    """Print each row's number, source and target, between tabs."""
    from ebmt_tsc.text.token_spans import for_terminal

    for row in rows:
        cells = [str(row.id), row.source, row.target, *["forbidden"] * _is_forbidden(row)]
        click.echo("\t".join(map(for_terminal, cells)))


def _is_forbidden(row: Correction | Term) -> bool:
    return isinstance(row, Term) and row.is_forbidden
