"""This version beside an earlier one, each with its own untuned models, in CPU time on one core."""

from __future__ import annotations

import shlex
import shutil
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from benchmarks.measure import EBMT, print_table, run_command, run_decoders
from benchmarks.speed import Peer
from benchmarks.systems import DATA, SCRATCH, TATOEBA
from ebmt_tsc.evaluation.metrics import score
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.lines import read_lines

_PREPARED, _MANUAL = TATOEBA / "prepared", DATA / "python-docs-fr"
_CORPORA = {
    "tatoeba": ["zh", TATOEBA / "train.en", TATOEBA / "train.zh"],
    "godot-de": ["de", DATA / "godot-editor" / "de" / "memory.po"],
    "python-docs-fr": ["fr", _MANUAL / "train.en", _MANUAL / "train.fr"],
    "prepared": [
        *("zh", _PREPARED / "train.tok.en", _PREPARED / "train.tok.zh", "--tokenized"),
        *("--trees", _PREPARED / "train.trees", "--alignments", _PREPARED / "train.align"),
    ],
}
_FROM_TREES = "prepared", _PREPARED / "test.trees", "--input-format", "trees"
_SETTINGS = {
    "raw text": ("tatoeba", TATOEBA / "test.en"),
    "trees": _FROM_TREES,
    "trees, beam 1": (*_FROM_TREES, "--beam", 1),
}
_REPEATS = 3


def builds(release: str | None) -> None:
    """Print the cost of building each corpus from nothing."""
    versions, rows = _versions(release), []
    for corpus in _CORPORA:
        costs = [_build(name, command, corpus) for name, command in versions.items()]
        cells = [f"{seconds:.1f} s, {megabytes:.0f} MB" for seconds, megabytes in costs]
        rows.append([corpus, *cells, f"{costs[-1][0] / costs[0][0]:.2f}"])
    print_table("Building, with one job", ["corpus", *versions, "ratio of times"], rows)


def decoding(release: str | None, peers: Sequence[Peer] = ()) -> None:
    """Print the median of three runs on Tatoeba's test set. In each, all decoders take turns."""
    jobs = {}
    for setting, (corpus, source, *options) in _SETTINGS.items():
        for name, command in _versions(release).items():
            if not (_model(name, corpus) / "manifest.json").exists():
                _build(name, command, corpus)
            decode = [*command, "decode", "--model", _model(name, corpus), *options]
            jobs[setting, name] = decode, read_lines(source)
    jobs |= {(peer.input_format, f"{peer.name}, {peer.setting}"): peer.job() for peer in peers}
    repeats = [run_decoders(list(jobs.values()), cpu=True) for _ in range(_REPEATS)]
    references, rows = read_lines(TATOEBA / "test.zh"), []
    for n, key in enumerate(jobs):
        runs = [each[n] for each in repeats]
        lines = runs[0].lines
        if key[1] not in _versions(release):
            lines = [detokenise(line.split(), "zh") for line in lines]
        ratios = sorted(each[n].rate / each[0].rate for each in repeats)
        rows.append(
            [
                *key,
                f"{score(lines, [references], 'zh').bleu:.2f}",
                f"{median(run.rate for run in runs):.0f}",
                f"{median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})",
                f"{median(run.start for run in runs):.1f}",
                f"{runs[0].megabytes:.0f}",
            ]
        )
    header = ["input", "system", "BLEU", "sentences/s", "ratio to the first", "start, s", "peak MB"]
    print_table("Translating", header, rows)


def _versions(release: str | None) -> dict[str, list[str]]:
    return ({"earlier": shlex.split(release)} if release else {}) | {"this": EBMT}


def _model(version: str, corpus: str) -> Path:
    return SCRATCH / f"{corpus}-by-{version}"


def _build(version: str, command: list[str], corpus: str) -> tuple[float, float]:
    shutil.rmtree(model := _model(version, corpus), ignore_errors=True)
    language, *files = _CORPORA[corpus]
    options = "--model", model, "--source-lang", "en", "--target-lang", language, "--jobs", 1
    return run_command([*command, "build", *files, *options], cpu=True)
