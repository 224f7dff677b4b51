"""`download`."""

from __future__ import annotations

from pathlib import Path

import click

from ebmt_tsc.cli.options import FOLDER
from ebmt_tsc.config import primary_language


@click.group()
def download() -> None:
    """Fetch a corpus or a parser. Only this and --adviser download anything.

    \b
    ebmt-tsc download corpus en de
    ebmt-tsc download parser de
    """


@download.command()
@click.argument("source_lang")
@click.argument("target_lang")
@click.option("--output", type=FOLDER, help="[default: corpora/tatoeba-SOURCE-TARGET]")
@click.option("--url", help="A mirror of OPUS's folder of Tatoeba archives.")
def corpus(source_lang: str, target_lang: str, output: Path | None, url: str | None) -> None:
    """Fetch a Tatoeba pair from OPUS, and split it into train, dev and test.

    \b
    ebmt-tsc download corpus en de
    ebmt-tsc build --config corpora/tatoeba-en-de/config.toml
    """
    from ebmt_tsc.download.tatoeba import OPUS, download_tatoeba

    config, sizes = download_tatoeba(source_lang, target_lang, output, url or OPUS)
    click.echo(", ".join(f"{size} pairs in {name}" for name, size in sizes.items()))
    click.echo(f"build with: ebmt-tsc build --config {config}")


@download.command()
@click.argument("language")
@click.option("--package", default="default", show_default=True, help="Stanza's package.")
@click.option("--output", type=FOLDER, help="[default: Stanza's own folder]")
@click.option("--url", help="A mirror that has resources_VERSION.json and LANGUAGE/KIND/NAME.pt.")
def parser(language: str, package: str, output: Path | None, url: str | None) -> None:
    """Fetch Stanza's parser for a source language.

    \b
    ebmt-tsc download parser de
    ebmt-tsc build memory.tmx --model my-model --source-lang de --target-lang en --parser stanza
    """
    from ebmt_tsc.download.stanza_models import download_parser

    primary_language(language)  # refuses what is no code, before anything is fetched
    folder, choice = download_parser(language, package, output, url)
    click.echo(f"a {choice.kind} parser is in {folder / choice.language}")
    if output or package != "default":
        click.echo(
            'name it in a config, under [parser], with models = "stanza", folder and package'
        )
    else:
        click.echo("build with: --parser stanza")
