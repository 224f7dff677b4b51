"""Many times Tatoeba's examples, made by swapping aligned sub-trees between them."""

from __future__ import annotations

import gc
import os
import random
import re
import shutil
import subprocess
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import EBMT, print_table
from benchmarks.systems import LANGUAGES, SCRATCH, config_file, decode_test
from ebmt_tsc import Translator
from ebmt_tsc.config import CorpusSettings, load_config
from ebmt_tsc.formats.links import format_pharaoh, read_links
from ebmt_tsc.formats.penn import format_tree, read_trees
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.lines import iter_written, read_lines
from ebmt_tsc.text.writing import replacing

TATOEBA, TENFOLD, LARGEST = 63_265, 632_650, 2_000_000


class Cost(NamedTuple):
    """CPU seconds, and peak resident megabytes."""

    seconds: float
    megabytes: float


class Build(NamedTuple):
    """A corpus's source words, what each stage cost, and the model folder's gigabytes."""

    words: int
    stages: dict[str, Cost]
    gigabytes: float

    def whole(self) -> Cost:
        """Return the cost of all stages."""
        seconds, megabytes = zip(*self.stages.values(), strict=True)
        return Cost(sum(seconds), max(megabytes))


class _Pair(NamedTuple):
    tree: str
    source: list[str]
    target: list[str]
    links: list[tuple[int, int]]


class _Part(NamedTuple):
    """A phrase that is consistent with its pair's links, and where it is in all three strings."""

    pair: _Pair
    category: str
    tree: slice
    source: slice
    target: slice


def memory() -> None:
    """Print each stage's CPU time and peak memory at three sizes, from imported trees and links."""
    builds = [built_from(pairs) for pairs in (TATOEBA, TENFOLD, LARGEST)]
    shutil.rmtree(folder_of(LARGEST))
    rows = [[name, *(_cell(b.stages[name]) for b in builds)] for name in builds[0].stages]
    rows += [
        ["all", *(_cell(b.whole()) for b in builds)],
        ["source words", *(f"{b.words:,}" for b in builds)],
        ["model folder, GB", *(f"{b.gigabytes:.1f}" for b in builds)],
    ]
    print_table("Building", ["", *(f"{n:,} pairs" for n in (TATOEBA, TENFOLD, LARGEST))], rows)


def scaling() -> None:
    """Print the times to open and to decode, with Tatoeba's examples and with ten times as many."""
    config, sizes = load_config(config_file("tatoeba-prepared")), (TATOEBA, TENFOLD)
    opening, decoding = defaultdict(list), defaultdict(list)
    for pairs in sizes:
        built_from(pairs)
    for pairs in sizes * 15:
        started = time.perf_counter()
        Translator.load(folder_of(pairs) / "model")
        opening[pairs].append(1000 * (time.perf_counter() - started))
    for pairs in sizes * 2:
        decoding[pairs].append(1000 / decode_test(config, model=folder_of(pairs) / "model").rate)
    rows = []
    for name, times in ("open, ms", opening), ("decode, ms a sentence", decoding):
        small, large = map(min, times.values())
        rows.append([name, f"{small:.1f}", f"{large:.1f}", f"{large / small:.2f}"])
    print_table("Scaling", ["", *(f"{pairs:,} pairs" for pairs in sizes), "ratio"], rows)


def folder_of(pairs: int) -> Path:
    """Return where the corpus of so many pairs is, with its `model`."""
    return SCRATCH / f"pairs-{pairs}"


@cache
def built_from(pairs: int) -> Build:
    """Make up a corpus, and build it from nothing."""
    source, target, trees, links = _corpus(pairs)
    imports = "--tokenized", "--trees", trees, "--alignments", links
    return measured_build([source, target, *imports, *LANGUAGES], folder_of(pairs) / "model")


def measured_build(arguments: Sequence[object], model: Path) -> Build:
    """Build with one job, and read the process's counters each time it reports a stage."""
    shutil.rmtree(model, ignore_errors=True)
    command = [*EBMT, "build", *map(str, arguments), "--model", str(model), "--jobs", "1"]
    stages, before = {}, 0.0
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        own = Path(f"/proc/{process.pid}")
        for line in process.stderr:
            if (found := re.match(r"(\w+): .* s\)$", line)) and found[1] != "store":
                fields = (own / "stat").read_text().rpartition(")")[2].split()
                seconds = (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
                peak = re.search(r"VmHWM:\s*(\d+)", (own / "status").read_text())
                (own / "clear_refs").write_text("5")  # the peak starts again from here
                stages[found[1]], before = Cost(seconds - before, int(peak[1]) / 1024), seconds
        _, status, used = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    stages["store"] = Cost(used.ru_utime + used.ru_stime - before, used.ru_maxrss / 1024)
    words = sum(len(line.split()) for line in iter_written(model / "stages" / "source.tok"))
    return Build(words, stages, sum(f.stat().st_size for f in model.rglob("*")) / 1e9)


def _cell(cost: Cost) -> str:
    return f"{cost.seconds:.0f} s, {cost.megabytes:.0f} MB"


def _corpus(pairs: int) -> list[Path]:
    """A child's peak memory starts from its parent's, so another process does the work."""
    files = [folder_of(pairs) / f"corpus.{name}" for name in ("en", "zh", "trees", "align")]
    if not all(file.exists() for file in files):
        folder_of(pairs).mkdir(parents=True, exist_ok=True)
        with ProcessPoolExecutor(1) as pool:
            pool.submit(_write_corpus, files, pairs).result()
    return files


def _write_corpus(files: list[Path], pairs: int) -> None:
    gc.disable()
    with ExitStack() as stack:
        paths = [stack.enter_context(replacing(file)) for file in files]
        outputs = [stack.enter_context(path.open("w", encoding="utf-8")) for path in paths]
        for row in islice(_rows(load_config(config_file("tatoeba-prepared")).corpus), pairs):
            for output, line in zip(outputs, row, strict=True):
                output.write(line + "\n")


def _rows(corpus: CorpusSettings) -> Iterator[tuple[str, ...]]:
    """Yield the corpus's own pairs, and then new ones without end, all distinct."""
    seen, parts, by_category = set(), [], defaultdict(list)
    for (_, tree), target, record in zip(
        read_trees(corpus.trees),
        read_lines(corpus.target),
        read_links(corpus.alignments),
        strict=True,
    ):
        pair = _Pair(format_tree(tree), tree.words(), target.split(), record.links)
        parts += _parts(pair, tree, 0, 0)
        yield (row := _lines(pair))
        seen.add(row[:2])
    for part in parts:
        by_category[part.category].append(part)
    rng = random.Random(1)
    while True:
        part = rng.choice(parts)
        row = _lines(_swapped(part, rng.choice(by_category[part.category])))
        if row[:2] not in seen:
            seen.add(row[:2])
            yield row


def _lines(pair: _Pair) -> tuple[str, ...]:
    return " ".join(pair.source), " ".join(pair.target), pair.tree, format_pharaoh(pair.links)


def _parts(pair: _Pair, node: Tree, offset: int, first: int) -> Iterator[_Part]:
    offset += len(node.category) + 2
    for child in node.children:
        text, end = format_tree(child), first + len(child.leaves())
        own = [j for i, j in pair.links if first <= i < end]
        if child.children and own and end - first < len(pair.source) - 1:
            low, high = min(own), max(own) + 1
            if sum(low <= j < high for _, j in pair.links) == len(own):
                yield _Part(
                    pair,
                    child.category,
                    slice(offset, offset + len(text)),
                    slice(first, end),
                    slice(low, high),
                )
        yield from _parts(pair, child, offset, first)
        offset, first = offset + len(text) + 1, end


def _swapped(old: _Part, new: _Part) -> _Pair:
    def moved(position: int, gone: slice, come: slice) -> int:
        return position + (position >= gone.stop) * (
            come.stop - come.start - gone.stop + gone.start
        )

    links = [
        (moved(i, old.source, new.source), moved(j, old.target, new.target))
        for i, j in old.pair.links
        if not old.source.start <= i < old.source.stop
    ] + [
        (i - new.source.start + old.source.start, j - new.target.start + old.target.start)
        for i, j in new.pair.links
        if new.source.start <= i < new.source.stop
    ]
    strings = [
        ours[: gone.start] + theirs[come] + ours[gone.stop :]
        for ours, theirs, gone, come in zip(old.pair, new.pair, old[2:], new[2:], strict=False)
    ]
    return _Pair(*strings, links)
