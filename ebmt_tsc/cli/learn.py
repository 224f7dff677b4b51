"""`learn`."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path

import click

from ebmt_tsc.cli import options
from ebmt_tsc.config import InputFormat, Search
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.result import Correction
from ebmt_tsc.segment import Segment


@click.command()
@click.argument("source", required=False, type=options.TEXT)
@click.argument("target", required=False, type=options.TEXT)
@options.model
@click.option(
    "--file",
    "files",
    multiple=True,
    type=click.Path(path_type=Path),
    help="Pairs in any form that `build` reads; for two plain files, give it twice.",
)
@click.option(
    "--context", type=options.TEXT, default="", help="The context of SOURCE, such as a PO msgctxt."
)
@options.search
@options.input_format
@options.encoding
@click.option("--json", "as_json", is_flag=True, help="Print each correction as a line of JSON.")
def learn(
    source: str | None,
    target: str | None,
    *,
    model: Path,
    files: tuple[Path, ...],
    context: str,
    search: Search,
    input_format: InputFormat,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Learn a correction: SOURCE is translated as TARGET.

    Prints the words and phrases that will change in other sentences, once they are on disk. Pairs
    of a file that were learnt before are skipped.

    \b
    ebmt-tsc learn "I like this movie." "我喜欢这部影片。" --model my-model
    ebmt-tsc learn --file reviewed.po --model my-model
    """
    from ebmt_tsc.formats.corpus_entry import Languages
    from ebmt_tsc.formats.pair_files import read_pairs
    from ebmt_tsc.learning.stored.database import StorageError
    from ebmt_tsc.pipeline import Pipeline

    if (source is not None) if files else (target is None):
        raise click.UsageError("Give SOURCE and TARGET, or else --file.")
    pipeline = Pipeline(model, search)
    if source is not None and target is not None:
        _print(
            pipeline.learn(pipeline.read_one(Segment(source, context), input_format), target),
            as_json,
        )
        return
    pairs = read_pairs(files, Languages(*pipeline.model.text.codes), encoding)
    total = len(pairs)
    last = {entry.segment(): entry.target for _, entry in pairs}
    pairs = [(n, e) for n, e in pairs if not pipeline.has_learnt(e.segment(), last[e.segment()])]
    lines, failed = pipeline.read([e.segment() for _, e in pairs], input_format, str(files[0])), 0
    for (name, entry), line in zip(pairs, lines, strict=True):
        try:
            _print(pipeline.learn(line, entry.target), as_json)
        except StorageError:
            raise
        except EbmtError as error:
            failed += 1
            click.echo(f"skipped {EbmtError.at(name, entry.line, str(error))}", err=True)
    if failed == total:
        raise EbmtError.at(files[0], None, "has no pair that can be learnt")
    known = f"; {total - len(pairs)} were learnt before" * (total > len(pairs))
    click.echo(f"learnt {len(pairs) - failed} of {total} pairs{known}", err=True)


def _print(correction: Correction, as_json: bool) -> None:
    from ebmt_tsc.checks.slots import slot_faults
    from ebmt_tsc.text.token_spans import for_terminal

    for fault in slot_faults(correction.source, correction.target):
        click.echo(for_terminal(f"correction {correction.id}: warning: {fault}"), err=True)
    if as_json:
        click.echo(json.dumps(asdict(correction), ensure_ascii=False))
        return
    lines = [f"correction {correction.id}: {correction.source} → {correction.target}"]
    lines += [f"  {learnt}" for learnt in correction.learnt] or [
        "  (nothing new for other sentences)"
    ]
    click.echo("\n".join(map(for_terminal, lines)))
