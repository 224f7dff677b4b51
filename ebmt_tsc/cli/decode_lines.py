"""The work of `decode`: shards of input lines to lines of output, in one process or several."""

from __future__ import annotations

import gc
import io
import json
import re
import sys
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import TypeVar, cast

from ebmt_tsc.cli.decode_counts import Tally
from ebmt_tsc.config import InputFormat, Search
from ebmt_tsc.decoding.reading import BATCH_LINES, Line, conllu_as_trees
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.explaining.document import translation_document
from ebmt_tsc.formats.plain_text import require_plain_text
from ebmt_tsc.parallel.shards import map_shards, shards_of
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.result import Translation
from ebmt_tsc.segment import Draft, Segment
from ebmt_tsc.store.manifest import advise_rebuild, read_manifest
from ebmt_tsc.syntax.parser import warn_if_missing
from ebmt_tsc.text.lines import file_batches, stream_batches

_T = TypeVar("_T")
_LINE_BREAK = re.compile(r"\s*\n\s*")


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


_Writer = Callable[[Task, int, list[Translation]], list[_T]]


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
    return _decoded(task, batches, tally, _formatted)


def decode_segments(task: Task, segments: Sequence[Segment], tally: Tally) -> list[Draft | None]:
    """Return each segment's draft; None where it is to be left untranslated."""
    return [draft for shard in _decoded(task, [segments], tally, _drafted) for draft in shard]


def _decoded(
    task: Task, batches: Iterable[Sequence[str | Segment]], tally: Tally, write: _Writer[_T]
) -> Iterator[list[_T]]:
    manifest = read_manifest(task.model)
    if task.input_format in ("text", "tokens"):
        warn_if_missing(manifest.text.parser, manifest.text.source_lang)
    if manifest.format_version == 1:
        advise_rebuild(task.model)
    if task.scheduler:  # its workers have other working folders
        rules = task.search.rules and task.search.rules.resolve()
        if (adviser := task.search.adviser) and Path(adviser).is_dir():
            adviser = str(Path(adviser).resolve())
        search = replace(task.search, rules=rules, adviser=adviser)
        task = replace(task, model=task.model.resolve(), search=search)
    elif (
        task.jobs == 1 or task.search.adviser
    ):  # a fault in the model shows even when there is no input
        _pipeline(task)
    for output, counted, error in map_shards(
        partial(_decode_shard, task, write), _numbered(batches), task.jobs, task.scheduler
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


def _numbered(batches: Iterable[Sequence[_T]]) -> Iterator[tuple[int, Sequence[_T]]]:
    first = 1
    for batch in batches:
        for shard in shards_of(batch, BATCH_LINES):
            yield first, shard
            first += len(shard)


def _decode_shard(
    task: Task, write: _Writer[_T], shard: tuple[int, Sequence[str | Segment]]
) -> tuple[list[_T], Tally, EbmtError | None]:
    first, lines = shard
    pipeline = _pipeline(task)
    output: list[_T] = []
    segments = (Segment(line) if isinstance(line, str) else line for line in lines)
    if task.input_format in ("text", "tokens") and not all(map(pipeline.memory.exact, segments)):
        _ = pipeline.read_one("a").trees  # load the parser before the clock starts
    tally, started = Tally(), time.perf_counter()
    read, fault = list[Line](), None
    try:
        read.extend(pipeline.read(lines, task.input_format, task.name, first))
    except EbmtError as error:
        fault = error
    results = pipeline.translate_all(read, task.nbest or 1, explained=task.as_json)
    for n, translations in enumerate(results, first):
        is_left = translations[0].match < task.min_match
        tally.count(translations[0], is_left=is_left)
        if is_left:
            translations = [Translation("", 0.0, match=translations[0].match)]
        output += write(task, n, translations)
    tally.lines, tally.seconds = len(read), time.perf_counter() - started
    return output, tally, fault


@lru_cache(maxsize=1)
def _pipeline(task: Task) -> Pipeline:
    gc.unfreeze()
    gc.disable()  # loading makes many objects and no garbage
    try:
        pipeline = Pipeline(task.model, task.search)
    finally:
        gc.enable()
    gc.freeze()
    gc.set_threshold(200_000)
    return pipeline


def _drafted(task: Task, line: int, translations: list[Translation]) -> list[Draft | None]:
    best = translations[0]
    if best.match < task.min_match:
        return [None]
    is_accepted = task.accept is not None and best.match >= task.accept and not best.warnings
    return [Draft(best.text, best.match, best.warnings, is_accepted, best.adviser_words)]


def _formatted(task: Task, line: int, translations: list[Translation]) -> list[str]:
    """A stored translation may break its line, but here each must keep to one."""
    if task.as_json:
        results = list(map(translation_document, translations))
        return [json.dumps(results if task.nbest else results[0], ensure_ascii=False)]
    texts = [_LINE_BREAK.sub(" ", t.text) if "\n" in t.text else t.text for t in translations]
    if task.nbest:
        return [
            f"{line - 1} ||| {text.replace('|', '&#124;')} ||| {t.score:.4f}"
            for text, t in zip(texts, translations, strict=True)
        ]
    return texts[:1]
