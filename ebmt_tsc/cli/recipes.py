"""The commands behind `make parser`, `make wordnet` and the demos; no part of `ebmt-tsc`."""

from __future__ import annotations

import time
from pathlib import Path

import click

from ebmt_tsc.cli.group import CommandGroup
from ebmt_tsc.cli.options import FILE, FOLDER, POSITIVE


@click.group(cls=CommandGroup)
def recipes() -> None:
    """Make the data that ships with the package."""


@recipes.command()
@click.argument("treebank", type=FOLDER)
@click.argument("output", type=FOLDER)
@click.option("--epochs", type=POSITIVE, default=14, show_default=True)
@click.option("--text", type=FILE, help="English lines that the distilled parser learns from too.")
def train_parser(treebank: Path, output: Path, epochs: int, text: Path | None) -> None:
    """Train the compact parser on TREEBANK/train.trees, watching dev.trees."""
    from ebmt_tsc.build.parser.recipe import train_compact_parser

    train_compact_parser(treebank, output, epochs, text)


@recipes.command()
@click.argument("trees", type=FILE)
@click.argument("weights", type=FOLDER)
def score_parser(trees: Path, weights: Path) -> None:
    """Score the compact parser in WEIGHTS on the TREES of up to 40 words."""
    from ebmt_tsc.build.parser.treebank import read_treebank
    from ebmt_tsc.config import ParserSettings
    from ebmt_tsc.evaluation.brackets import score_parses
    from ebmt_tsc.syntax.parser import parse_sentences

    gold, settings = read_treebank(trees, 40), ParserSettings(folder=weights)
    parse_sentences(settings, "en", [["warm", "up"]])
    started = time.perf_counter()
    found = parse_sentences(settings, "en", [tree.words() for tree in gold])
    rate, score = len(gold) / (time.perf_counter() - started), score_parses(gold, found)
    click.echo(f"{len(gold)} trees: tags {score.tags:.1f}%, F1 {score.f1:.1f}, {rate:.0f} a second")


@recipes.command()
@click.argument("database", type=FOLDER)
@click.argument("output", type=FILE)
def wordnet(database: Path, output: Path) -> None:
    """Make the WordNet table from the files in DATABASE."""
    from ebmt_tsc.build.wordnet import make_wordnet_table

    make_wordnet_table(database, output)


@recipes.command()
@click.argument("folder", type=FOLDER)
def demo_corpus(folder: Path) -> None:
    """Write the demo's corpus and dictionary to FOLDER."""
    from ebmt_tsc.build.demo import write_demo_corpus

    write_demo_corpus(folder)


@recipes.command()
@click.argument("old", type=FILE)
@click.argument("new", type=FILE)
@click.argument("folder", type=FOLDER)
@click.argument("language")
def demo_catalogues(old: Path, new: Path, folder: Path, language: str) -> None:
    """Write to FOLDER the translations in the wheel OLD, and the messages in the wheel NEW."""
    from ebmt_tsc.build.demo_catalogues import write_demo_catalogues

    stored, wanted = write_demo_catalogues(old, new, folder, language)
    click.echo(f"{folder}/memory.po: {stored} translated messages from {old.name}")
    click.echo(f"{folder}/messages.po: {wanted} messages to translate from {new.name}")


@recipes.command()
@click.argument("config", type=FILE)
@click.argument("model", type=FOLDER)
@click.argument("output", type=FILE)
def demo_lines(config: Path, model: Path, output: Path) -> None:
    """Show good and bad lines of OUTPUT, which is MODEL's translation of CONFIG's test set."""
    from ebmt_tsc.cli.demo_samples import from_best_to_worst
    from ebmt_tsc.config import load_config

    click.echo("\n".join([*from_best_to_worst(load_config(config), model, output), ""]))


@recipes.command()
@click.argument("model", type=FOLDER)
@click.argument("catalogue", type=FILE)
def demo_messages(model: Path, catalogue: Path) -> None:
    """Show a repaired match, a warning and a weak draft among the messages of a PO CATALOGUE."""
    from ebmt_tsc.cli.demo_samples import one_of_each_kind

    click.echo("\n".join([*one_of_each_kind(model, catalogue), ""]))


if __name__ == "__main__":
    recipes()
