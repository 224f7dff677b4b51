"""`check`."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path

import click

from ebmt_tsc.cli import options


@click.command()
@click.argument(
    "files", metavar="FILE...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
@options.model
@options.encoding
@click.option("--json", "as_json", is_flag=True, help="Print each doubtful pair as a line of JSON.")
def check(files: tuple[Path, ...], model: Path, encoding: str | None, as_json: bool) -> None:
    """Check a translated file for likely errors.

    Looks for lost negations, words, numbers, terms and placeholders.
    It takes any files that `build` reads, and exits with status 1 if it warns.

    \b
    ebmt-tsc check de.po --model my-model
    ebmt-tsc check manual.en manual.de --model my-model --json
    """
    from ebmt_tsc.formats.corpus_entry import Languages
    from ebmt_tsc.formats.pair_files import read_pairs
    from ebmt_tsc.store.model import open_model
    from ebmt_tsc.text.token_spans import for_terminal
    from ebmt_tsc.translating.proofreading import Proofreader

    opened = open_model(model)
    pairs = read_pairs(files, Languages(*opened.text.codes), encoding, with_drafts=True)
    # A singular is also paired with its first form, which may be for 21 too and so have a count.
    forms = {(name, e.singular, e.target) for name, e in pairs if e.form}
    pairs = [(name, e) for name, e in pairs if e.form or (name, e.source, e.target) not in forms]
    proofreader, warned = Proofreader(opened), 0
    for name, entry in pairs:
        if not (doubts := proofreader.doubts(entry.segment(), entry.target)):
            continue
        warned += 1
        if as_json:
            place = {"file": name, "line": entry.line, "context": entry.context}
            texts = {"source": entry.source, "target": entry.target}
            found = place | texts | {"warnings": list(map(asdict, doubts))}
            click.echo(json.dumps(found, ensure_ascii=False))
        else:
            lines = [f"{name}:{entry.line}: {doubt.kind}: {doubt.message}" for doubt in doubts]
            lines += [f"    {entry.source}", f"    {entry.target}"]
            click.echo("\n".join(map(for_terminal, lines)))
    click.echo(f"{warned} of {len(pairs)} segments have warnings", err=True)
    if warned:
        raise click.exceptions.Exit(1)
