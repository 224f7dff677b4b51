"""`decode`."""

from __future__ import annotations

import logging
import sys
from itertools import chain
from pathlib import Path

import click

from ebmt_tsc.cli import options
from ebmt_tsc.cli.options import POSITIVE
from ebmt_tsc.config import InputFormat, Search, is_named_conllu
from ebmt_tsc.formats.registry import FORMATS, NAMED, TEXT, named_format

_MATCH = click.IntRange(0, 101)


@click.command()
@click.argument("file", required=False, type=click.Path(allow_dash=True, path_type=Path))
@options.model
@click.option(
    "--output", type=click.Path(path_type=Path), help="Write here, not to standard output."
)
@click.option(
    "--format",
    "format_name",
    type=click.Choice(list(NAMED), case_sensitive=False),
    metavar="NAME",
    help=f"Take the input as: {', '.join(f.name for f in FORMATS if f.is_translatable())}.",
)
@options.search
@options.input_format
@options.encoding
@click.option(
    "--min-match",
    type=_MATCH,
    default=0,
    metavar="N",
    help="Leave segments whose match is below N% untranslated.",
)
@click.option(
    "--accept",
    type=_MATCH,
    metavar="N",
    help="Mark matches of N% or more as translated, not for review, unless a check warns.",
)
@click.option("--nbest", type=POSITIVE, help="Write up to N translations: LINE ||| TEXT ||| SCORE.")
@click.option("--json", "as_json", is_flag=True, help="Write each result as a line of JSON.")
@click.option(
    "--stats", is_flag=True, help="Report the speed, and how often each fallback was used."
)
@click.option("--jobs", type=POSITIVE, default=1, show_default=True, help="Processes to use.")
@options.scheduler
def decode(
    file: Path | None,
    *,
    model: Path,
    output: Path | None,
    format_name: str | None,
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
    """Translate FILE, a folder of files, or standard input.

    Plain text is translated line by line. A PO, XLIFF, TMX or Qt file comes back with its empty
    targets filled and marked for review; a file in one language, with its text replaced.

    \b
    ebmt-tsc decode messages.po --model my-model --output out.po
    ebmt-tsc decode locales/en --model my-model --output locales/de
    echo "Where is the station?" | ebmt-tsc decode --model my-model
    """
    from ebmt_tsc.cli.decode_counts import Tally
    from ebmt_tsc.cli.decode_lines import Task, decode_lines
    from ebmt_tsc.formats.plain_text import refusal
    from ebmt_tsc.text.writing import require_not_overwritten, write_lines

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
    given = NAMED[format_name] if format_name else None
    is_folder = bool(file and file.is_dir())
    found = given or (named_format(file) if file and not is_folder else None) or TEXT
    if not found.is_translatable():
        raise refusal(task.name, found, is_named=True)
    if (is_folder or found is not TEXT) and (nbest or as_json or input_format != "text"):
        raise click.UsageError("--nbest, --json and --input-format are for one plain file.")
    if output and not is_folder:
        if output.is_dir():
            raise click.UsageError(f"--output {output} is a directory; name a file.")
        if found.kind != "bilingual":
            require_not_overwritten(file, output)
    if file and is_folder:
        from ebmt_tsc.cli.decode_folder import decode_folder

        if not output or output.is_file():
            raise click.UsageError(f"{file} is a folder; give --output a folder to write to.")
        decode_folder(task, file, output, given, encoding, tally)
    elif found is not TEXT:
        from ebmt_tsc.cli.decode_documents import decode_documents, open_document, write_document

        if found.name == "docx" and not output and sys.stdout.isatty():
            raise click.UsageError("A DOCX file is binary; give --output a file to write to.")
        document = open_document(task, file, found, encoding)
        (data,) = decode_documents(task, {task.name: document}, tally)
        if output:
            write_document(output, data)
        else:
            sys.stdout.buffer.write(data)
    else:
        is_plain = bool(given) or input_format not in ("text", "tokens")
        batches = decode_lines(task, file, encoding, tally, is_plain=is_plain)
        if output:
            write_lines(output, chain.from_iterable(batches))
        else:
            for batch in batches:
                sys.stdout.writelines(line + "\n" for line in batch)
                sys.stdout.flush()
    if file or stats:
        logging.getLogger(__name__).info("%s", tally.bands())
    if stats:
        click.echo(tally.report(is_parallel=jobs > 1 or bool(scheduler)), err=True)
