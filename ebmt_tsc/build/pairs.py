"""The tokens stage's record of the pairs, as they were written."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.result import Example
from ebmt_tsc.segment import PluralForm
from ebmt_tsc.text.lines import read_written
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
    header, *rows = json.loads(f"[{','.join(read_written(path))}]")
    found = [
        Stored(Example(*row[1:5]), row[5], row[6] and PluralForm(*row[6]), *row[7:]) for row in rows
    ]
    numbers = [row[0] for row in rows if row[0] >= 0]
    return Pairs(header["entries"], numbers, found[: len(numbers)], found[len(numbers) :])
