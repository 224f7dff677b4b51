"""Ten times Tatoeba's examples, made by swapping aligned sub-trees between them."""

from __future__ import annotations

import gc
import random
import shutil
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.systems import SCRATCH, built, decode_test
from ebmt_tsc import Translator
from ebmt_tsc.config import CorpusSettings
from ebmt_tsc.formats.links import format_pharaoh, read_links
from ebmt_tsc.formats.penn import format_tree, read_trees
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import write_lines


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


def scaling() -> None:
    """Print the times to build, to open and to decode, at both sizes."""
    config = built("tatoeba-prepared")
    corpus = config.corpus
    sets = {
        1: [corpus.source, corpus.target, corpus.trees, corpus.alignments],
        10: _tenfold(corpus),
    }
    results = {}
    for times, (source, target, trees, links) in sets.items():
        shutil.rmtree(model := SCRATCH / f"times-{times}", ignore_errors=True)
        imports = ["--tokenized", "--trees", trees, "--alignments", links]
        languages = ["--source-lang", "en", "--target-lang", "zh"]
        results[times] = [
            *run_command([*EBMT, "build", source, target, "--model", model, *imports, *languages])
        ]
    opening, decoding = defaultdict(list), defaultdict(list)
    for times in (1, 10) * 15:
        started = time.perf_counter()
        Translator.load(SCRATCH / f"times-{times}")
        opening[times].append(1000 * (time.perf_counter() - started))
    for times in (1, 10) * 2:
        decoding[times].append(1000 / decode_test(config, model=SCRATCH / f"times-{times}").rate)
    columns = [[*results[times], min(opening[times]), min(decoding[times])] for times in sets]
    names = ["build, s", "build's largest process, MB", "open, ms", "decode, ms a sentence"]
    rows = [
        [name, f"{a:.1f}", f"{b:.1f}", f"{b / a:.2f}"]
        for name, a, b in zip(names, *columns, strict=True)
    ]
    print_table("Scaling", ["", "63,265 pairs", "632,650 pairs", "ratio"], rows)


def _tenfold(corpus: CorpusSettings) -> list[Path]:
    files = [SCRATCH / f"tenfold.{name}" for name in ("en", "zh", "trees", "align")]
    if all(file.exists() for file in files):
        return files
    gc.disable()
    pairs, parts, by_category = [], [], defaultdict(list)
    for (_, tree), target, record in zip(
        read_trees(corpus.trees),
        read_lines(corpus.target),
        read_links(corpus.alignments),
        strict=True,
    ):
        pairs.append(_Pair(format_tree(tree), tree.words(), target.split(), record.links))
        parts += _parts(pairs[-1], tree, 0, 0)
    for part in parts:
        by_category[part.category].append(part)
    rng, wanted = random.Random(1), 10 * len(pairs)
    rows = list(map(_lines, pairs))
    seen = {row[:2] for row in rows}
    while len(rows) < wanted:
        part = rng.choice(parts)
        row = _lines(_swapped(part, rng.choice(by_category[part.category])))
        if row[:2] not in seen:
            seen.add(row[:2])
            rows.append(row)
    SCRATCH.mkdir(parents=True, exist_ok=True)
    for n, file in enumerate(files):
        write_lines(file, (row[n] for row in rows))
    gc.enable()
    return files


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
