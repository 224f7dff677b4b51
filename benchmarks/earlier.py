"""This version beside an earlier one, each with its own untuned models, in CPU time on one core."""

from __future__ import annotations

import shlex
import shutil
from pathlib import Path

from benchmarks.measure import EBMT, Run, print_table, run_command, run_decoder
from benchmarks.systems import DATA, SCRATCH, TATOEBA
from ebmt_tsc.evaluation.metrics import score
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
_TURNS = 2


def builds(release: str | None) -> None:
    """Print the cost of building each corpus from nothing."""
    versions, rows = _versions(release), []
    for corpus in _CORPORA:
        costs = [_build(name, command, corpus) for name, command in versions.items()]
        cells = [f"{seconds:.1f} s, {megabytes:.0f} MB" for seconds, megabytes in costs]
        rows.append([corpus, *cells, f"{costs[-1][0] / costs[0][0]:.2f}"])
    print_table("Building, with one job", ["corpus", *versions, "ratio of times"], rows)


def decoding(release: str | None) -> None:
    """Print the better of two runs on Tatoeba's test set, the versions taking turns."""
    versions, references, rows = _versions(release), read_lines(TATOEBA / "test.zh"), []
    for setting, (corpus, source, *options) in _SETTINGS.items():
        runs: dict[str, list[Run]] = {name: [] for name in versions}
        for name, command in list(versions.items()) * _TURNS:
            if not (_model(name, corpus) / "manifest.json").exists():
                _build(name, command, corpus)
            decode = [*command, "decode", "--model", _model(name, corpus), *options]
            runs[name].append(run_decoder(decode, read_lines(source), cpu=True))
        rates = [max(run.rate for run in own) for own in runs.values()]
        for (name, own), rate in zip(runs.items(), rates, strict=True):
            bleu, start = score(own[0].lines, [references], "zh").bleu, min(r.start for r in own)
            costs = (
                f"{rate:.0f}",
                f"{rate / rates[0]:.2f}",
                f"{start:.2f}",
                f"{own[0].megabytes:.0f}",
            )
            rows.append([setting, name, f"{bleu:.2f}", *costs])
    header = ["input", "version", "BLEU", "sentences/s", "ratio", "start, s", "peak MB"]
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
