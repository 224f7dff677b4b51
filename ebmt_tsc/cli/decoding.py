"""The work of `decode`: shards of input lines to lines of output, in one process or several."""

from __future__ import annotations

import gc
import io
import json
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cache, partial
from pathlib import Path
from typing import cast

from ebmt_tsc.config import InputFormat, Preset
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.parallel.shards import map_shards, shards_of
from ebmt_tsc.result import Method, Translation
from ebmt_tsc.store.model import Model, open_model
from ebmt_tsc.syntax.parser import parse_sentences, warn_if_missing
from ebmt_tsc.text.lines import file_batches, stream_batches
from ebmt_tsc.text.tokenise import tokenise
from ebmt_tsc.tsc.lines import BATCH_LINES, Decoder, conllu_as_trees, read_input, translate_line
from ebmt_tsc.tsc.presets import make_decoder


@dataclass(frozen=True)
class Task:
    """Everything that a worker needs besides its lines."""

    model: Path
    preset: Preset
    beam: int | None
    input_format: InputFormat
    name: str
    nbest: int | None
    as_json: bool


@dataclass
class Tally:
    """How many lines were translated, in how long after loading, and by what methods."""

    lines: int = 0
    seconds: float = 0.0
    steps: Counter[Method] = field(default_factory=Counter)
    lines_using: Counter[Method] = field(default_factory=Counter)

    def add(self, other: Tally) -> None:
        """Count `other` in."""
        self.lines += other.lines
        self.seconds += other.seconds
        self.steps += other.steps
        self.lines_using += other.lines_using

    def report(self, jobs: int) -> str:
        """Return the rate and a table of the methods."""
        rate = self.lines / max(self.seconds, 1e-9)
        each = " in each process" if jobs > 1 else ""
        rows = [f"{m.value:<12}{self.steps[m]:>8}{self.lines_using[m]:>8}" for m in Method]
        head = f"{self.lines} lines, {rate:.1f} a second{each} after loading"
        return "\n".join([head, f"{'method':<12}{'steps':>8}{'lines':>8}", *rows])


def decode_lines(
    task: Task, file: Path | None, encoding: str | None, jobs: int, tally: Tally
) -> Iterator[list[str]]:
    """Yield the output for a text file, or for standard input, as it is ready."""
    batches = (
        file_batches(file, encoding) if file else stream_batches(_stdin(), task.name, encoding)
    )
    if task.input_format == "conllu":
        task, batches = replace(task, input_format="trees"), conllu_as_trees(batches, task.name)
    return decode_batches(task, batches, jobs, tally)


def decode_batches(
    task: Task, batches: Iterable[list[str]], jobs: int, tally: Tally
) -> Iterator[list[str]]:
    """Yield output as it is ready. What precedes a bad line is yielded before the error."""
    text = opened_model(task.model).text
    if task.input_format in ("text", "tokens"):
        warn_if_missing(text.parser, text.source_lang)
    for output, counted, error in map_shards(
        partial(_decode_shard, task), _numbered(batches), jobs
    ):
        tally.add(counted)
        yield output
        if error:
            raise error


def _stdin() -> io.BufferedIOBase:
    """Return a reader of our own: Python aborts at exit if a thread is blocked in `sys.stdin`."""
    try:
        return open(sys.stdin.fileno(), "rb", closefd=False)
    except io.UnsupportedOperation:
        return cast(io.BufferedIOBase, sys.stdin.buffer)


def _numbered(batches: Iterable[list[str]]) -> Iterator[tuple[int, Sequence[str]]]:
    first = 1
    for batch in batches:
        for shard in shards_of(batch, BATCH_LINES):
            yield first, shard
            first += len(shard)


def _decode_shard(
    task: Task, shard: tuple[int, Sequence[str]]
) -> tuple[list[str], Tally, EbmtError | None]:
    first, lines = shard
    model, decoder = opened_model(task.model), _decoder(task)
    output: list[str] = []
    tally, started = Tally(), time.perf_counter()
    try:
        for n, trees in enumerate(
            read_input(model, lines, task.input_format, task.name, first), first
        ):
            text = lines[n - first] if task.input_format == "text" else ""
            translations = translate_line(model, decoder, trees, task.nbest or 1, text)
            output += _formatted(task, n, translations)
            methods = [step.method for step in translations[0].steps]
            tally.steps.update(methods)
            tally.lines_using.update(set(methods))
    except EbmtError as error:
        return output, tally, error
    tally.lines, tally.seconds = len(lines), time.perf_counter() - started
    return output, tally, None


@cache
def opened_model(folder: Path) -> Model:
    """Return the model in `folder`, opened once in each process."""
    return open_model(folder)


@cache
def _decoder(task: Task) -> Decoder:
    gc.disable()  # loading makes many objects and no garbage
    model = opened_model(task.model)
    decoder = make_decoder(model, task.preset, task.beam)
    if task.input_format in ("text", "tokens"):  # load the parser before the clock starts
        parse_sentences(
            model.text.parser, model.text.source_lang, [tokenise("a", model.text.source_lang)]
        )
    gc.freeze()
    gc.set_threshold(200_000)
    gc.enable()
    return decoder


def _formatted(task: Task, line: int, translations: list[Translation]) -> list[str]:
    if task.as_json:
        results = [
            asdict(t) | {"links": t.links, "examples": list(map(asdict, t.examples))}
            for t in translations
        ]
        return [json.dumps(results if task.nbest else results[0], ensure_ascii=False)]
    if task.nbest:
        return [
            f"{line - 1} ||| {t.text.replace('|', '&#124;')} ||| {t.score:.4f}"
            for t in translations
        ]
    return [translations[0].text]
