"""`eval` and `ablation`."""

from __future__ import annotations

import json
from dataclasses import asdict
from pathlib import Path

import click

from ebmt_tsc.cli import options
from ebmt_tsc.cli.options import FILE
from ebmt_tsc.config import load_config, overridden


@click.command("eval")
@click.argument("hypothesis", type=FILE)
@click.argument("references", metavar="REFERENCE...", nargs=-1, required=True, type=FILE)
@click.option("--target-lang", required=True, help="Chooses the tokeniser, such as zh.")
@options.encoding
@click.option(
    "--json", "as_json", is_flag=True, help="Print JSON with the keys nist, bleu and chrf."
)
def evaluate(
    hypothesis: Path,
    references: tuple[Path, ...],
    *,
    target_lang: str,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Score translations: NIST, BLEU and chrF.

    \b
    ebmt-tsc eval out.zh test.zh --target-lang zh
    """
    from ebmt_tsc.evaluation.metrics import read_parallel, score
    from ebmt_tsc.text.lines import read_lines

    lines = read_lines(hypothesis, encoding)
    scores = score(lines, read_parallel(references, len(lines), hypothesis, encoding), target_lang)
    if as_json:
        click.echo(json.dumps(asdict(scores)))
        return
    click.echo(f"NIST {scores.nist:7.4f}  {scores.signatures['nist']}")
    click.echo(f"BLEU {scores.bleu:7.2f}  {scores.signatures['bleu']}")
    click.echo(f"chrF {scores.chrf:7.2f}  {scores.signatures['chrf']}")


@click.command()
@click.option(
    "--config", "config_file", type=FILE, required=True, help="Names the model and the test set."
)
@options.model_override
@options.all_jobs
def ablation(config_file: Path, model: Path | None, jobs: int | None) -> None:
    """Repeat the paper's table 2 on a config's test set.

    \b
    ebmt-tsc ablation --config configs/demo.toml
    """
    from ebmt_tsc.evaluation.ablation import format_ablation, run_ablation

    scores = run_ablation(
        overridden(load_config(config_file), model=model), options.jobs_or_all(jobs)
    )
    click.echo("\n".join(format_ablation(scores)))
