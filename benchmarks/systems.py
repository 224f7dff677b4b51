"""Our models and the held-out sets that the benchmarks share."""

from __future__ import annotations

import atexit
import os
import shutil
from functools import cache
from pathlib import Path

from benchmarks.measure import EBMT, Run, run_command, run_decoder
from ebmt_tsc.config import Config, load_config
from ebmt_tsc.evaluation.metrics import Scores, score
from ebmt_tsc.learning.stored.database import DATABASE
from ebmt_tsc.server.journal import JOURNAL
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import write_lines
from ebmt_tsc.tsc.chart.weights import WEIGHTS_FILE

ROOT = Path(__file__).parents[1]
DATA = ROOT.parent / "shared" / "data"
TATOEBA = DATA / "tatoeba-en-zh"
SCRATCH = ROOT / "models" / "benchmark"
LANGUAGES = "--source-lang", "en", "--target-lang", "zh"


def config_file(name: str) -> Path:
    """Return the path of one of the shipped configs."""
    return ROOT / "configs" / f"{name}.toml"


@cache
def built(name: str) -> Config:
    """Return a config whose model is up to date."""
    run_command([*EBMT, "build", "--config", config_file(name)])
    return load_config(config_file(name))


def first_pairs(size: int) -> Path:
    """Return a model of the first pairs of the prepared corpus."""
    corpus = built("tatoeba-prepared").corpus
    (folder := SCRATCH / f"first-{size}").mkdir(parents=True, exist_ok=True)
    files = (corpus.source, corpus.target, corpus.trees, corpus.alignments)
    for file in files:
        write_lines(folder / file.name, read_lines(file)[:size])
    source, target, trees, links = (folder / file.name for file in files)
    # A small corpus must be aligned by itself: the prepared links were learnt from the whole.
    given = ["--tokenized", "--trees", trees, *["--alignments", links] * (size > 5000)]
    run_command([*EBMT, "build", source, target, "--model", folder / "model", *LANGUAGES, *given])
    return folder / "model"


def tune(config: Config) -> float:
    """Tune a model on its dev set, and return the seconds that took."""
    dev = config.dev
    options = ["--model", config.model, "--input-format", dev.input_format]
    return run_command([*EBMT, "tune", dev.source, *dev.references, *options])[0]


def tuned(name: str) -> Config:
    """Return a config whose model is up to date and has tuned weights."""
    if not (built(name).model / WEIGHTS_FILE).exists():
        tune(built(name))
    return built(name)


def view(model: Path, *, tuned: bool = True) -> Path:
    """Return a scratch folder that shares a model's data, and has no corrections."""
    folder = SCRATCH / f"{model.name}-view-{os.getpid()}"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for entry in model.iterdir():
        if entry.name not in (DATABASE, JOURNAL) and (tuned or entry.name != WEIGHTS_FILE):
            (folder / entry.name).symlink_to(entry)
    return folder


def with_default_weights(config: Config) -> Path:
    """Return a view of a model without its tuned weights."""
    return view(config.model, tuned=False)


def decode_test(config: Config, *options: object, model: Path | None = None) -> Run:
    """Translate a config's test set."""
    command = [*EBMT, "decode", "--model", model or config.model, *options]
    return run_decoder(
        [*command, "--input-format", config.test.input_format], read_lines(config.test.source)
    )


def score_test(config: Config, lines: list[str]) -> Scores:
    """Score a translation of a config's test set."""
    return score(lines, list(map(read_lines, config.test.references)), config.target_lang)
