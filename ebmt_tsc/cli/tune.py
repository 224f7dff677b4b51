"""`tune`."""

from __future__ import annotations

from pathlib import Path

import click

from ebmt_tsc.cli import options
from ebmt_tsc.cli.options import FILE
from ebmt_tsc.config import HeldOutSettings, InputFormat
from ebmt_tsc.errors import EbmtError


@click.command()
@click.argument("source", type=FILE)
@options.references
@options.model
@options.input_format
@options.encoding
@click.option("--seed", type=click.IntRange(min=0), default=1, show_default=True)
def tune(
    source: Path,
    references: tuple[Path, ...],
    *,
    model: Path,
    input_format: InputFormat,
    encoding: str | None,
    seed: int,
) -> None:
    """Tune the default engine's weights on a dev set.

    The new weights are saved only if they beat the present ones in cross-validation.
    SOURCE should hold some hundreds of sentences that are not in the corpus.

    \b
    ebmt-tsc tune dev.en dev.zh --model my-model
    """
    from ebmt_tsc.decoding.reading import Line
    from ebmt_tsc.evaluation import tuning
    from ebmt_tsc.evaluation.held_out import read_held_out
    from ebmt_tsc.memory.corrections import Corrections
    from ebmt_tsc.memory.lookup import Memory
    from ebmt_tsc.store.model import open_model
    from ebmt_tsc.tsc.chart.weights import WEIGHTS_FILE, save_weights

    opened = open_model(model)
    lines, wanted = read_held_out(
        opened, HeldOutSettings(source, references, input_format), "dev", encoding
    )
    memory = Memory(opened, Corrections())
    unseen = [Line([]) if memory.table.with_gist(line.words()) else line for line in lines]
    if not any(line.trees for line in unseen):
        raise EbmtError.at(
            source, None, "has no sentence that is not in the corpus; tuning needs new ones"
        )
    if seen := sum(old.trees != new.trees for old, new in zip(lines, unseen, strict=True)):
        click.echo(f"left out {seen} lines that are in the corpus word for word", err=True)
    tuned = tuning.tune(opened, unseen, wanted, seed)
    scores = f"held-out BLEU {tuned.old_bleu:.2f} -> {tuned.bleu:.2f}"
    if tuned.better:
        save_weights(model, tuned.weights)
        click.echo(f"{scores}; saved in {model / WEIGHTS_FILE}")
    else:
        click.echo(f"{scores}, which is no clear gain; kept the old weights")
