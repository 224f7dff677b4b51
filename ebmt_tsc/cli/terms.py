"""`terms`."""

from __future__ import annotations

from pathlib import Path

import click

from ebmt_tsc.cli import options
from ebmt_tsc.cli.table_commands import add_table_commands, open_database, print_rows
from ebmt_tsc.errors import EbmtError


@click.group()
def terms() -> None:
    """Keep the glossary, whose translations are enforced.

    \b
    ebmt-tsc terms add "pull request" 合并请求 --model my-model
    ebmt-tsc terms import glossary.tbx --model my-model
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

    database = open_database(model)
    print_rows(database.add_terms([checked_term(source, target, database.languages)]))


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

    database, pairs, barred = open_database(model), dict[str, str](), list[tuple[str, str]]()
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


add_table_commands(terms, "terms")
