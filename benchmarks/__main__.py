"""`python -m benchmarks`."""

from __future__ import annotations

from pathlib import Path

import click

from benchmarks import (
    busy_server,
    cluster,
    confidence,
    earlier,
    faults,
    formats,
    generality,
    keystrokes,
    learning,
    localising,
    margins,
    markup,
    memories,
    parser,
    quality,
    repairs,
    retrieval,
    scaling,
    serving,
    spacing,
    speed,
    transfer,
    tsc_candidates,
    weights,
)
from benchmarks.speed import Peer
from benchmarks.systems import DATA, SCRATCH

TABLES = {
    "localising": localising.localising,
    "negation": localising.negation,
    "lookups": localising.lookups,
    "repairs": repairs.repairs,
    "weights": weights.weights,
    "unparsed-weights": weights.unparsed_weights,
    "faults": faults.faults,
    "build": speed.build,
    "quality": quality.quality,
    "tuning": quality.tuning_gain,
    "speed": speed.speed,
    "text": speed.text,
    "earlier-builds": earlier.builds,
    "earlier": earlier.decoding,
    "parser": parser.parser,
    "tanaka": generality.tanaka,
    "lengths": generality.lengths,
    "curve": generality.curve,
    "features": quality.features,
    "word-gaps": quality.word_gaps,
    "candidates": tsc_candidates.candidates,
    "retrieval": retrieval.retrieval,
    "build-memory": scaling.memory,
    "scaling": scaling.scaling,
    "sizes": cluster.sizes,
    "memories": memories.memories,
    "spacing": spacing.spacing,
    "markup": markup.markup,
    "files": memories.files,
    "formats": formats.formats,
    "post-editing": learning.post_editing,
    "margins": margins.margins,
    "margin-scale": margins.scale,
    "keystrokes": keystrokes.keystrokes,
    "interference": learning.interference,
    "transfer": transfer.tatoeba,
    "transfer-weights": transfer.weights,
    "pud": transfer.pud,
    "patterns": transfer.patterns,
    "cover": transfer.cover,
    "confidence": confidence.confidence,
    "serving": serving.serving,
    "busy": busy_server.busy,
}


@click.command()
@click.argument("tables", nargs=-1, type=click.Choice(list(TABLES)))
@click.option("--moses2", help="A tuned Moses2 command; timed at pop limits 400 and 50.")
@click.option("--travatar", help="A tuned Travatar command; timed as it is and at limits of 20.")
@click.option(
    "--peer",
    type=(str, click.Choice(["tokens", "trees"]), str),
    multiple=True,
    metavar="NAME tokens|trees COMMAND",
    help="Any other command that answers each line with a line.",
)
@click.option("--earlier", "release", metavar="COMMAND", help="Another version's `ebmt-tsc`.")
@click.option("--plot", type=Path, default=SCRATCH / "speed.png", help="Where the speed plot goes.")
def main(
    tables: tuple[str, ...],
    moses2: str | None,
    travatar: str | None,
    peer: tuple[tuple[str, str, str], ...],
    release: str | None,
    plot: Path,
) -> None:
    """Print the TABLES, or all of them. Run nothing else meanwhile."""
    if not DATA.is_dir():
        raise click.ClickException(f"the benchmarks need the corpora in {DATA}")
    peers = []
    for limit in (400, 50) if moses2 else ():
        peers.append(
            Peer(
                "Moses2",
                f"pop limit {limit}",
                "tokens",
                f"{moses2} -cube-pruning-pop-limit {limit}",
            )
        )
    if travatar:
        peers.append(Peer("Travatar", "pop limit 400", "trees", travatar))
        peers.append(
            Peer("Travatar", "limits 20", "trees", f"{travatar} -pop_limit 20 -chart_limit 20")
        )
    peers += [Peer(name, "as given", kind, command) for name, kind, command in peer]
    arguments = {"speed": (peers, plot), "earlier-builds": (release,), "earlier": (release, peers)}
    for name in tables or TABLES:
        TABLES[name](*arguments.get(name, ()))


if __name__ == "__main__":
    main()
