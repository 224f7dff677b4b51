"""The tokens stage's record of the pairs, as they were written."""

from __future__ import annotations

import json
import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from pathlib import Path

from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.result import Example
from ebmt_tsc.segment import PluralForm
from ebmt_tsc.text.lines import iter_written
from ebmt_tsc.text.writing import write_lines

_encode = json.JSONEncoder(ensure_ascii=False).encode


def pair_line(pair: Stored, number: int = -1) -> str:
    """Return a pair as a JSON list.

    An example has a line of tokens, and a `number` among the corpus's entries. The other pairs are
    whole paragraphs, and those that are only ever exact matches.
    """
    example = pair.example
    return _encode(
        [number, example.file, example.line, example.source, example.target, *pair[1:10]]
    )


def write_pairs(path: Path, entries: int, lines: Iterable[str]) -> None:
    """Write how many `entries` the corpus has, then the examples' lines, then the others'."""
    write_lines(path, chain([_encode({"entries": entries})], lines))


def read_numbers(path: Path) -> tuple[int, Sequence[int]]:
    """Return just the count of entries, and the examples' numbers."""
    lines = iter_written(path)
    entries = json.loads(next(lines))["entries"]
    numbers = (int(line[1 : line.index(",")]) for line in lines)
    return entries, array("i", (number for number in numbers if number >= 0))


def each_pair(path: Path) -> Iterator[Stored]:
    """Yield the examples, and then the other pairs."""
    for _, file, line, source, target, context, form, *rest in map(
        json.loads, islice(iter_written(path), 1, None)
    ):
        example = Example(sys.intern(file), line, source, target)
        yield Stored(example, context, form and PluralForm(*form), *rest)
