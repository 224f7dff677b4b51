"""`search`."""

from __future__ import annotations

from pathlib import Path

import click

from ebmt_tsc.cli import options


@click.command()
@click.argument("query")
@options.model
@click.option(
    "--input-format",
    type=click.Choice(["text", "tokens", "forest", "treelet"]),
    help="A sentence, its Penn parses, or one treelet.  "
    "[default: treelet if it opens with a bracket, else text]",
)
@click.option(
    "--structure",
    type=click.Choice(["dependencies", "constituents"]),
    help="The trees to search.  [default: dependencies for a sentence, else constituents]",
)
@click.option(
    "--flexible", is_flag=True, help="Let up to two words of a sentence match by their tag."
)
@click.option(
    "--limit", type=options.POSITIVE, default=10, show_default=True, help="Treelets to list."
)
@click.option(
    "--examples",
    type=click.IntRange(min=0),
    help="Examples to show for each treelet.  [default: 3; 10 for a treelet query]",
)
@click.option(
    "--json", "as_json", is_flag=True, help="Print JSON; `count` is the whole query's occurrences."
)
def search(
    query: str,
    *,
    model: Path,
    input_format: str | None,
    structure: str | None,
    flexible: bool,
    limit: int,
    examples: int | None,
    as_json: bool,
) -> None:
    """Show how the examples translate a phrase or a piece of a tree.

    For a sentence, lists its largest parts that occur in the examples (maximal treelets).
    In a treelet, a tag alone matches any word, other children may stand between those given, and
    // admits any descendant.

    \b
    ebmt-tsc search "She put the letter on the table." --model my-model
    ebmt-tsc search "(PP (IN on) (NP (DT the) NN))" --model my-model
    ebmt-tsc search "(VP (VB give) // (RP up))" --model my-model
    """
    import json
    from dataclasses import asdict

    from ebmt_tsc.cli.search_results import format_answer
    from ebmt_tsc.concordance.answers import search_sentence, search_treelet
    from ebmt_tsc.store.model import open_model

    input_format = input_format or ("treelet" if query.lstrip().startswith("(") else "text")
    dependencies = structure == "dependencies" if structure else input_format in ("text", "tokens")
    if input_format == "treelet":
        if flexible:
            raise click.UsageError(
                "--flexible is for sentences; in a treelet, write the tag alone."
            )
        answer = search_treelet(
            open_model(model), query, dependencies, 10 if examples is None else examples
        )
    else:
        shown = 3 if examples is None else examples
        answer = search_sentence(
            open_model(model), query, input_format, dependencies, flexible, limit, shown
        )
    click.echo(json.dumps(asdict(answer), ensure_ascii=False) if as_json else format_answer(answer))
