"""`terms` and `corrections`."""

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


@click.group()
def terms() -> None:
    """Keep the glossary, whose translations are enforced.

    \b
    ebmt-tsc terms add "pull request" 合并请求 --model my-model
    ebmt-tsc terms import glossary.tbx --model my-model
    """


@click.group()
def corrections() -> None:
    """List, remove or export what `learn` has stored.

    \b
    ebmt-tsc corrections list --model my-model
    ebmt-tsc corrections export corrections.tmx --model my-model
    """


@terms.command()
@click.argument("source", type=options.TEXT)
@click.argument("target", type=options.TEXT)
@options.model
def add(source: str, target: str, model: Path) -> None:
    """Always translate SOURCE, in any inflection, as TARGET.

    \b
    ebmt-tsc terms add "pull request" 合并请求 --model my-model
    """
    from ebmt_tsc.learning.constraints.glossary import checked_term

    database = _database(model)
    _list(database.add_terms([checked_term(source, target, database.languages)]))


@terms.command("import")
@click.argument("file", type=options.FILE)
@options.model
@options.encoding
def import_terms(file: Path, model: Path, encoding: str | None) -> None:
    """Add the terms of a CSV, TSV, XLSX, TBX or TMX file: all of them or none.

    \b
    ebmt-tsc terms import glossary.csv --model my-model
    """
    from ebmt_tsc.formats.pair_files import read_glossary
    from ebmt_tsc.learning.constraints.glossary import checked_term

    database, pairs, barred = _database(model), dict[str, str](), list[tuple[str, str]]()
    for entry in read_glossary(file, database.languages, encoding):
        try:
            source, target = checked_term(entry.source, entry.target, database.languages)
        except EbmtError as error:
            raise EbmtError.at(file, entry.line, str(error)) from None
        if entry.is_forbidden:
            barred.append((source, target))
        elif pairs.setdefault(source, target) != target:
            cause = f"{source!r} is listed already; its first translation stays"
            click.echo(EbmtError.at(file, entry.line, cause), err=True)
    # What one concept forbids, another may prescribe.
    forbidden = [pair for pair in dict.fromkeys(barred) if pairs.get(pair[0]) != pair[1]]
    database.add_terms(pairs.items())
    database.add_terms(forbidden, forbidden=True)
    click.echo(f"added {len(pairs)} terms" + f" and {len(forbidden)} forbidden" * bool(forbidden))


def _add_shared_commands(group: click.Group, table: Table) -> None:
    def example(summary: str, words: str) -> str:
        return f"{summary}\n\n\b\nebmt-tsc {table} {words} --model my-model"

    @group.command("list", help=example(f"Print the {table}, each after its number.", "list"))
    @options.model
    @click.option("--json", "as_json", is_flag=True, help="Print them as a JSON list.")
    def list_rows(model: Path, as_json: bool) -> None:
        rows = _rows(_database(model), table)
        if as_json:
            click.echo(json.dumps(list(map(asdict, rows)), ensure_ascii=False))
        else:
            _list(rows)

    @group.command(help=example(f"Remove {table}, each named by its number or source.", "remove 3"))
    @click.argument("which", nargs=-1, required=True, type=options.TEXT)
    @options.model
    def remove(which: tuple[str, ...], model: Path) -> None:
        removed = _database(model).remove(table, which)
        click.echo("removed:")
        _list(removed)

    @group.command(help=example(f"Write the {table} as TMX.", f"export {table}.tmx"))
    @click.argument("file", required=False, type=options.FILE)
    @click.option(
        "--output", type=options.FILE, help="The same as FILE.  [default: standard output]"
    )
    @options.model
    def export(file: Path | None, output: Path | None, model: Path) -> None:
        from ebmt_tsc.formats.tmx import format_tmx
        from ebmt_tsc.text.writing import write_lines

        database = _database(model)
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


def _database(folder: Path) -> Database:
    """Only the manifest is read, so that these can be rescued from a damaged model."""
    from ebmt_tsc.formats.corpus_entry import Languages
    from ebmt_tsc.learning.stored.database import Database
    from ebmt_tsc.store.manifest import read_manifest

    return Database(folder, Languages(*read_manifest(folder).text.codes))


def _rows(database: Database, table: Table) -> Sequence[Correction | Term]:
    return database.terms() if table == "terms" else [x.correction() for x in database.lessons()]


def _list(rows: Sequence[Correction | Term]) -> None:
    from ebmt_tsc.text.token_spans import for_terminal

    for row in rows:
        cells = [str(row.id), row.source, row.target, *["forbidden"] * _is_forbidden(row)]
        click.echo("\t".join(map(for_terminal, cells)))


def _is_forbidden(row: Correction | Term) -> bool:
    return isinstance(row, Term) and row.is_forbidden


_add_shared_commands(terms, "terms")
_add_shared_commands(corrections, "corrections")
