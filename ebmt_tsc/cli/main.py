"""The `ebmt-tsc` command."""

from __future__ import annotations

import click

from ebmt_tsc.cli.build import build, stage
from ebmt_tsc.cli.check import check
from ebmt_tsc.cli.corrections import corrections
from ebmt_tsc.cli.decode import decode
from ebmt_tsc.cli.download import download
from ebmt_tsc.cli.evaluate import ablation, evaluate
from ebmt_tsc.cli.explain import explain
from ebmt_tsc.cli.group import CommandGroup
from ebmt_tsc.cli.learn import learn
from ebmt_tsc.cli.search import search
from ebmt_tsc.cli.serve import serve
from ebmt_tsc.cli.shell_completion import completion
from ebmt_tsc.cli.terms import terms
from ebmt_tsc.cli.tune import tune


@click.group(
    cls=CommandGroup,
    commands=[
        build,
        stage,
        decode,
        check,
        tune,
        explain,
        search,
        learn,
        terms,
        corrections,
        serve,
        evaluate,
        ablation,
        download,
        completion,
    ],
)
@click.version_option(package_name="ebmt-tsc", prog_name="ebmt-tsc")
def main() -> None:
    """Example-based machine translation with tree-string correspondences.

    \b
    ebmt-tsc build train.en train.zh --model my-model --source-lang en --target-lang zh
    ebmt-tsc decode test.en --model my-model --output out.zh
    ebmt-tsc eval out.zh test.zh --target-lang zh
    """
