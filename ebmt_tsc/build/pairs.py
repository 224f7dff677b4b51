"""The tokens stage's record of the pairs, as they were written."""

from __future__ import annotations

import json
import sys
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.result import Example
from ebmt_tsc.segment import PluralForm
from ebmt_tsc.text.lines import iter_written
from ebmt_tsc.text.writing import write_lines


@dataclass(frozen=True)
class Pairs:
    """Each of the `examples` has a line of tokens, and a number among the corpus's `entries`.

    `more` are whole paragraphs, and pairs that are only ever exact matches.
    """

    entries: int
    numbers: Sequence[int]
    examples: Sequence[Stored]
    more: Sequence[Stored]


def write_pairs(path: Path, pairs: Pairs) -> None:
    """Write a header, and then each pair as a JSON list."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    numbered = chain(zip(pairs.numbers, pairs.examples, strict=True), ((-1, s) for s in pairs.more))
    rows = (
        [n, s.example.file, s.example.line, s.example.source, s.example.target, *s[1:10]]
        for n, s in numbered
    )
    write_lines(path, map(encode, chain([{"entries": pairs.entries}], rows)))


def read_pairs(path: Path) -> Pairs:
    """Undo `write_pairs`."""
    entries, numbers = read_numbers(path)
    found = list(each_pair(path))
    return Pairs(entries, numbers, found[: len(numbers)], found[len(numbers) :])


def read_numbers(path: Path) -> tuple[int, Sequence[int]]:
    """Return just the `entries` and the `numbers`."""
    lines = iter_written(path)
    entries = json.loads(next(lines))["entries"]
    numbers = (int(line[1 : line.index(",")]) for line in lines)
    return entries, array("q", (number for number in numbers if number >= 0))


def each_pair(path: Path) -> Iterator[Stored]:
    """Yield the `examples`, and then the `more`."""
    for _, file, line, source, target, context, form, *rest in map(
        json.loads, islice(iter_written(path), 1, None)
    ):
        example = Example(sys.intern(file), line, source, target)
        yield Stored(example, context, form and PluralForm(*form), *rest)
