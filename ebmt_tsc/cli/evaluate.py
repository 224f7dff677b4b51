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
@options.references
@click.option("--target-lang", required=True, help="Chooses the tokeniser, such as zh.")
@click.option(
    "--against", type=FILE, help="Another system's output, to test the difference in BLEU."
)
@options.encoding
@click.option(
    "--json", "as_json", is_flag=True, help="Print JSON with the keys nist, bleu and chrf."
)
def evaluate(
    hypothesis: Path,
    references: tuple[Path, ...],
    *,
    target_lang: str,
    against: Path | None,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Score translations: NIST, BLEU and chrF.

    \b
    ebmt-tsc eval out.zh test.zh --target-lang zh
    """
    from ebmt_tsc.evaluation.metrics import read_parallel, score
    from ebmt_tsc.evaluation.significance import SAMPLES, paired_bootstrap
    from ebmt_tsc.text.lines import read_lines

    lines = read_lines(hypothesis, encoding)
    wanted = read_parallel(references, len(lines), hypothesis, encoding)
    scores, comparison = score(lines, wanted, target_lang), None
    if against:
        (other,) = read_parallel([against], len(lines), hypothesis, encoding)
        comparison = paired_bootstrap(lines, other, wanted, target_lang)
    if as_json:
        click.echo(
            json.dumps(asdict(scores) | ({"against": asdict(comparison)} if comparison else {}))
        )
        return
    click.echo(f"NIST {scores.nist:7.4f}  {scores.signatures['nist']}")
    click.echo(f"BLEU {scores.bleu:7.2f}  {scores.signatures['bleu']}")
    click.echo(f"chrF {scores.chrf:7.2f}  {scores.signatures['chrf']}")
    if comparison:
        low, high = comparison.interval
        click.echo(
            f"BLEU {comparison.difference:+7.2f}  against {comparison.other_bleu:.2f}; "
            f"95% interval {low:+.2f} to {high:+.2f}; p = {comparison.p_value:.4f} "
            f"that it is not ahead (paired bootstrap, {SAMPLES} samples)"
        )


@click.command()
@click.option(
    "--config", "config_file", type=FILE, required=True, help="Names the model and the test set."
)
@options.model_override
@options.all_jobs
def ablation(config_file: Path, model: Path | None, jobs: int | None) -> None:
    """Score the TSC paper's method without each of its parts.

    This repeats table 2 of Liu et al. (2005) on a config's test set.

    \b
    ebmt-tsc ablation --config configs/demo.toml
    """
    from ebmt_tsc.evaluation.ablation import format_ablation, run_ablation

    scores = run_ablation(
        overridden(load_config(config_file), model=model), options.jobs_or_all(jobs)
    )
    click.echo("\n".join(format_ablation(scores)))
