"""`explain`."""

from __future__ import annotations

import json
from pathlib import Path

import click

from ebmt_tsc.cli import options
from ebmt_tsc.config import InputFormat, Search
from ebmt_tsc.errors import EbmtError


@click.command()
@click.argument("text", type=options.TEXT)
@options.model
@options.search
@options.input_format
@click.option("--scores", is_flag=True, help="Print every feature, not just the main ones.")
@click.option("--json", "as_json", is_flag=True, help="Print the result and the parse as JSON.")
@click.option("--html", type=options.FILE, help="Write a page that needs no other file.")
def explain(
    text: str,
    *,
    model: Path,
    search: Search,
    input_format: InputFormat,
    scores: bool,
    as_json: bool,
    html: Path | None,
) -> None:
    """Translate TEXT and show the example behind every word.

    \b
    ebmt-tsc explain "Where is the station?" --model my-model
    ebmt-tsc explain "Where is the station?" --model my-model --html why.html
    """
    from ebmt_tsc.explaining.document import explanation_document
    from ebmt_tsc.explaining.page import explanation_page
    from ebmt_tsc.explaining.terminal import explanation_lines
    from ebmt_tsc.pipeline import Pipeline
    from ebmt_tsc.text.writing import write_lines

    pipeline = Pipeline(model, search)
    if not (line := pipeline.read_one(text, input_format)).trees:
        raise EbmtError("the text has no words")
    (result,) = pipeline.translate(line)
    if html:
        write_lines(html, [explanation_page(result, line.trees, pipeline.model.text.target_lang)])
    if as_json:
        click.echo(json.dumps(explanation_document(result, line.trees), ensure_ascii=False))
    else:
        click.echo("\n".join(explanation_lines(result, all_scores=scores)))
