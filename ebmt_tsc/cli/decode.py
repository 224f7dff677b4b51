"""`decode`."""

from __future__ import annotations

import gzip
import sys
from itertools import chain
from pathlib import Path

import click

from ebmt_tsc.cli import options
from ebmt_tsc.cli.options import POSITIVE
from ebmt_tsc.config import InputFormat, Search, extension_of, is_named_conllu

_MATCH = click.IntRange(0, 101)


@click.command()
@click.argument(
    "file", required=False, type=click.Path(dir_okay=False, allow_dash=True, path_type=Path)
)
@options.model
@click.option("--output", type=options.FILE, help="Write here, not to standard output.")
@options.search
@options.input_format
@options.encoding
@click.option(
    "--min-match", type=_MATCH, default=0, metavar="N", help="Leave weaker matches untranslated."
)
@click.option(
    "--accept",
    type=_MATCH,
    metavar="N",
    help="Write such a match as translated, if no check warns.",
)
@click.option("--nbest", type=POSITIVE, help="Write up to N translations: LINE ||| TEXT ||| SCORE.")
@click.option("--json", "as_json", is_flag=True, help="Write each result whole, as a line of JSON.")
@click.option("--stats", is_flag=True, help="Report the rate and how often each back-off was used.")
@click.option("--jobs", type=POSITIVE, default=1, show_default=True, help="Processes to use.")
@options.scheduler
def decode(
    file: Path | None,
    *,
    model: Path,
    output: Path | None,
    search: Search,
    input_format: InputFormat,
    encoding: str | None,
    min_match: int,
    accept: int | None,
    nbest: int | None,
    as_json: bool,
    stats: bool,
    jobs: int,
    scheduler: str | None,
) -> None:
    """Translate FILE, or standard input, line by line.

    A PO, XLIFF or TMX file comes back with its empty targets filled and marked for review.

    \b
    ebmt-tsc decode messages.po --model my-model --output out.po
    echo "Where is the station?" | ebmt-tsc decode --model my-model
    """
    from ebmt_tsc.cli.decoding import Tally, Task, decode_lines
    from ebmt_tsc.text.writing import replacing, write_lines

    file = None if file == Path("-") else file
    if file and is_named_conllu(file) and input_format != "conllu":
        raise click.UsageError(f"{file} holds trees; add --input-format conllu.")
    task = Task(
        model,
        search,
        input_format,
        str(file or "standard input"),
        nbest,
        as_json,
        jobs,
        scheduler,
        min_match=min_match,
        accept=accept,
    )
    tally = Tally()
    if file and extension_of(file) in ("po", "tmx", "xliff"):
        from ebmt_tsc.cli.documents import decode_document

        if nbest or as_json or input_format != "text":
            raise click.UsageError("--nbest, --json and --input-format are for plain files.")
        data = decode_document(task, file, encoding, tally)
        if output:
            with replacing(output) as temporary:
                temporary.write_bytes(gzip.compress(data) if output.suffix == ".gz" else data)
        else:
            sys.stdout.buffer.write(data)
    elif file and extension_of(file) == "xlsx":
        raise click.UsageError("decode takes plain text, PO, XLIFF or TMX; not a workbook.")
    elif output:
        write_lines(output, chain.from_iterable(decode_lines(task, file, encoding, tally)))
    else:
        for batch in decode_lines(task, file, encoding, tally):
            sys.stdout.writelines(line + "\n" for line in batch)
            sys.stdout.flush()
    if stats:
        click.echo(tally.report(task), err=True)
