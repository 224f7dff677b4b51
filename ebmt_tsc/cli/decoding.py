"""The work of `decode`: shards of input lines to lines of output, in one process or several."""

from __future__ import annotations

import gc
import io
import json
import sys
import time
import uuid
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import cast

from ebmt_tsc.config import InputFormat, Search
from ebmt_tsc.decoding.reading import BATCH_LINES, conllu_as_trees
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.explaining.document import translation_document
from ebmt_tsc.formats.plain_text import require_plain_text
from ebmt_tsc.parallel.shards import map_shards, shards_of
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.result import Method, Translation
from ebmt_tsc.segment import Draft, Segment
from ebmt_tsc.store.manifest import read_manifest
from ebmt_tsc.syntax.parser import warn_if_missing
from ebmt_tsc.text.lines import file_batches, stream_batches


@dataclass(frozen=True)
class Task:
    """Everything that a worker needs besides its lines."""

    model: Path
    search: Search
    input_format: InputFormat
    name: str
    nbest: int | None
    as_json: bool
    jobs: int
    scheduler: str | None
    min_match: int = 0
    accept: int | None = None
    run: str = field(default_factory=lambda: uuid.uuid4().hex)
    """A cluster's workers outlast a run, and must not keep its model for the next."""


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

    def report(self, task: Task) -> str:
        """Return the rate and a table of the methods."""
        rate = self.lines / max(self.seconds, 1e-9)
        each = " in each process" if task.jobs > 1 or task.scheduler else ""
        rows = [f"{m.value:<12}{self.steps[m]:>8}{self.lines_using[m]:>8}" for m in Method]
        head = f"{self.lines} lines, {rate:.1f} a second{each} after loading"
        return "\n".join([head, f"{'method':<12}{'steps':>8}{'lines':>8}", *rows])


def decode_lines(
    task: Task, file: Path | None, encoding: str | None, tally: Tally, *, is_plain: bool
) -> Iterator[list[str]]:
    """Yield the output for a text file, or for standard input, as it is ready."""
    check = None if is_plain else require_plain_text
    batches = (
        file_batches(file, encoding, check)
        if file
        else stream_batches(_stdin(), task.name, encoding, check)
    )
    if task.input_format == "conllu":
        task, batches = replace(task, input_format="trees"), conllu_as_trees(batches, task.name)
    return decode_batches(task, batches, tally)


def decode_batches(task: Task, batches: Iterable[list[str]], tally: Tally) -> Iterator[list[str]]:
    """Yield output as it is ready. What precedes a bad line is yielded before the error."""
    text = read_manifest(task.model).text
    if task.input_format in ("text", "tokens"):
        warn_if_missing(text.parser, text.source_lang)
    if task.scheduler:  # its workers have other working folders
        rules = task.search.rules and task.search.rules.resolve()
        task = replace(task, model=task.model.resolve(), search=replace(task.search, rules=rules))
    elif task.jobs == 1:  # a fault in the model shows even when there is no input
        _pipeline(task)
    for output, counted, error in map_shards(
        partial(_decode_shard, task), _numbered(batches), task.jobs, task.scheduler
    ):
        tally.add(counted)
        yield output
        if error:
            raise error


def decode_segments(task: Task, segments: Sequence[Segment], tally: Tally) -> list[Draft | None]:
    """Return each segment's draft; None where it is to be left untranslated."""
    texts = [segment.text.strip() for segment in segments]
    output = (line for batch in decode_batches(task, [texts], tally) for line in batch)
    return [
        Draft(segment.text.replace(text, line.strip(), 1), 0)
        for segment, text, line in zip(segments, texts, output, strict=True)
    ]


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
    pipeline = _pipeline(task)
    output: list[str] = []
    tally, started = Tally(), time.perf_counter()
    try:
        for n, line in enumerate(pipeline.read(lines, task.input_format, task.name, first), first):
            translations = pipeline.translate(line, task.nbest or 1, explained=task.as_json)
            output += _formatted(task, n, translations)
            methods = [step.method for step in translations[0].steps]
            tally.steps.update(methods)
            tally.lines_using.update(set(methods))
    except EbmtError as error:
        return output, tally, error
    tally.lines, tally.seconds = len(lines), time.perf_counter() - started
    return output, tally, None


@lru_cache(maxsize=1)
def _pipeline(task: Task) -> Pipeline:
    gc.unfreeze()
    gc.disable()  # loading makes many objects and no garbage
    try:
        pipeline = Pipeline(task.model, task.search)
        if task.input_format in ("text", "tokens"):  # load the parser before the clock starts
            pipeline.read_one("a")
    finally:
        gc.enable()
    gc.freeze()
    gc.set_threshold(200_000)
    return pipeline


def _formatted(task: Task, line: int, translations: list[Translation]) -> list[str]:
    if task.as_json:
        results = list(map(translation_document, translations))
        return [json.dumps(results if task.nbest else results[0], ensure_ascii=False)]
    if task.nbest:
        return [
            f"{line - 1} ||| {t.text.replace('|', '&#124;')} ||| {t.score:.4f}"
            for t in translations
        ]
    return [translations[0].text]
