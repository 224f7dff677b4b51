"""Decoding speed beside the peers', and the cost of a build."""

from __future__ import annotations

import re
import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

from benchmarks.measure import EBMT, print_table, run_command, run_decoder
from benchmarks.systems import DATA, SCRATCH, TATOEBA, config_file, decode_test, score_test, tuned
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import write_lines

_BEAMS = (1, 2, 3, 4, 8, 16, 32, 64)
_REPEATS = 5
_PEERS_RESERVE = str.maketrans("|[]<>", "｜［］＜＞")


class Peer(NamedTuple):
    """A command that answers each line of lower-cased `tokens` or `trees` with a line."""

    name: str
    setting: str
    input_format: str
    command: str

    def job(self) -> tuple[list[str], list[str]]:
        """Return the command's words, and the test set as it takes it."""
        name = "test.trees" if self.input_format == "trees" else "test.tok.en"
        word = r"[^\s()]+(?=\))" if self.input_format == "trees" else r".+"
        lines = [
            re.sub(word, lambda match: match[0].lower(), line.translate(_PEERS_RESERVE))
            for line in read_lines(TATOEBA / "prepared" / name)
        ]
        return shlex.split(self.command), lines


def speed(peers: Sequence[Peer], plot: Path) -> None:
    """Print and plot BLEU against speed from trees. Ratios are to the first peer."""
    config = tuned("tatoeba-prepared")
    runs = [(peer.name, peer.setting, run_decoder(*peer.job())) for peer in peers]
    runs += [("ebmt-tsc", f"beam {beam}", decode_test(config, "--beam", beam)) for beam in _BEAMS]
    points, rows = [], []
    for name, setting, run in runs:
        lines = (
            run.lines if name == "ebmt-tsc" else [detokenise(s.split(), "zh") for s in run.lines]
        )
        bleu, ratio = score_test(config, lines).bleu, run.rate / runs[0][2].rate
        points.append((name, setting, run.rate, bleu))
        costs = f"{run.rate:.0f}", f"{ratio:.2f}", f"{run.start:.1f}", f"{run.megabytes:.0f}"
        rows.append([f"{name}, {setting}", f"{bleu:.2f}", *costs])
    header = ["system", "BLEU", "sentences/s", "ratio to the first", "start, s", "peak MB"]
    print_table("Speed from trees, one thread", header, rows)
    _plot(points, plot)


def text() -> None:
    """Print the costs from raw text, with each preset, and what a second job gains."""
    config, rows = tuned("tatoeba"), []
    for preset in ("default", "paper"):
        run = decode_test(config, "--preset", preset)
        bleu = score_test(config, run.lines).bleu
        rows.append(
            [preset, f"{bleu:.2f}", f"{run.rate:.0f}", f"{run.start:.1f}", f"{run.megabytes:.0f}"]
        )
    print_table(
        "From raw text, one core", ["preset", "BLEU", "sentences/s", "start, s", "peak MB"], rows
    )
    SCRATCH.mkdir(parents=True, exist_ok=True)
    sources = read_lines(DATA / "tanaka-en-ja" / "train.en")[:8000]
    write_lines(SCRATCH / "more.en", [*read_lines(config.test.source), *sources])
    command, rows = [*EBMT, "decode", "--model", config.model, "--output"], []
    for file in (config.test.source, SCRATCH / "more.en"):
        runs = [
            [run_command([*command, SCRATCH / f"jobs-{n}", file, "--jobs", n])[0] for n in (1, 2)]
            for _ in range(_REPEATS)
        ]
        one, two = map(median, zip(*runs, strict=True))
        same = (SCRATCH / "jobs-1").read_bytes() == (SCRATCH / "jobs-2").read_bytes()
        rows.append([len(read_lines(file)), f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}", same])
    print_table(
        "Two jobs, loading included; medians",
        ["lines", "one, s", "two, s", "ratio", "same output"],
        rows,
    )


def build() -> None:
    """Print the cost of building each Tatoeba model from nothing, and of `--help`."""
    rows = []
    for name in ("tatoeba-prepared", "tatoeba"):
        shutil.rmtree(SCRATCH / name, ignore_errors=True)
        command = [*EBMT, "build", "--config", config_file(name), "--model", SCRATCH / name]
        rows.append([f"build {name}", *(f"{value:.0f}" for value in run_command(command))])
    rows.append(["--help", f"{min(run_command([*EBMT, '--help'])[0] for _ in range(3)):.2f}", ""])
    print_table("Building", ["command", "seconds", "largest process, MB"], rows)


def _plot(points: Sequence[tuple[str, str, float, float]], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for system in dict.fromkeys(name for name, *_ in reversed(points)):
        own = [point[1:] for point in points if point[0] == system]
        axes.plot([rate for _, rate, _ in own], [bleu for *_, bleu in own], "o-", label=system)
        for setting, rate, bleu in own:
            axes.annotate(
                setting.split()[-1], (rate, bleu), (4, 5), textcoords="offset points", size=8
            )
    axes.set(xscale="log", xlabel="sentences a second, one thread", ylabel="BLEU on Tatoeba test")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(lambda x, _: f"{x:g}" * (f"{x:g}"[0] in "25"))
    axes.grid(alpha=0.3, which="both")
    axes.legend(title="labels: beam or pop limit")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=110)
    print(f"\nThe plot is in {path}.")
