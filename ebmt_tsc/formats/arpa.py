"""N-gram models as ARPA text."""

from __future__ import annotations

import gzip
import re
from array import array
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.spool.columns import release
from ebmt_tsc.text.encodings import opened
from ebmt_tsc.text.lines import stream_batches

UNKNOWN, BEGIN, END = range(3)
MARKERS = ("<unk>", "<s>", "</s>")

_MARKER_LIKE = re.compile(r"\\*<(?:unk|/?s)>", re.IGNORECASE)
_FIELD = re.compile(r"[^ \t]+")
_COUNT = re.compile(r"ngram (\d{1,2}) ?= ?(\d{1,15})")
_LINES_AT_ONCE = 1 << 16
_GZIP = b"\x1f\x8b"


@dataclass(frozen=True)
class Ngrams:
    """All n-grams of one order. Each is an n-gram of the order below, its `context`, and a word.

    Scores are base-10 logarithms. Word ids 0 to 2 are the `MARKERS`.
    """

    context: NDArray[np.int32]
    word: NDArray[np.int32]
    log_probability: NDArray[np.float64]
    log_backoff: NDArray[np.float64]


class ListedNgrams(NamedTuple):
    """All n-grams of one order as a file lists them, which may leave out their contexts."""

    words: NDArray[np.int32]
    """A row of word ids for each n-gram."""
    log_probability: NDArray[np.float32]
    log_backoff: NDArray[np.float32]


def without_separators(word: str) -> str:
    """Return a word without what would end it in an ARPA file; a code span may hold spaces."""
    return re.sub("[\x00-\x20]", "_", word)


def escape(word: str) -> str:
    """Return a word's name in a model, where `<s>` the word must differ from `<s>` the marker."""
    return "\\" + word if word[-1] == ">" and _MARKER_LIKE.fullmatch(word) else word


def format_arpa(orders: Sequence[Ngrams], words: Sequence[str]) -> Iterator[str]:
    """Yield the lines of a model over `words`, which follow the markers in id order."""
    names = [*MARKERS, *map(escape, words)]
    yield "\\data\\"
    yield from (f"ngram {n}={len(order.word)}" for n, order in enumerate(orders, 1))
    for n, order in enumerate(orders, 1):
        yield f"\n\\{n}-grams:"
        for first in range(0, len(order.word), _LINES_AT_ONCE):
            some = slice(first, first + _LINES_AT_ONCE)
            texts = _spelt(orders[:n], np.arange(*some.indices(len(order.word))), names)
            scores = order.log_probability[some].tolist(), order.log_backoff[some].tolist()
            rows = zip(texts, *scores, strict=True)
            if n < len(orders):
                yield from (f"{p:.7g}\t{text}\t{backoff:.7g}" for text, p, backoff in rows)
            else:
                yield from (f"{p:.7g}\t{text}" for text, p, _ in rows)
            release()
    yield "\n\\end\\"


def _spelt(orders: Sequence[Ngrams], rows: NDArray[np.integer], names: list[str]) -> Iterator[str]:
    """Yield the text of some n-grams of the last of `orders`."""
    columns = []
    for order in reversed(orders):
        columns.append(map(names.__getitem__, order.word[rows].tolist()))
        rows = order.context[rows]
    return map(" ".join, zip(*reversed(columns), strict=True))


def read_arpa(path: Path) -> tuple[dict[str, int], list[ListedNgrams]]:
    """Return the ids of a model's names, the `MARKERS` first, and each order's n-grams."""
    ids = {name: n for n, name in enumerate(MARKERS)} | {"<UNK>": UNKNOWN}
    lines = _lines_of_fields(path)
    if not next(fields for _, fields in lines if fields in (["\\data\\"], [])):
        raise EbmtError.at(path, None, "has no \\data\\ line")
    counts: list[int] = []
    number, fields = next(lines)
    while (found := _COUNT.fullmatch(" ".join(fields))) and int(found[1]) == len(counts) + 1:
        counts.append(int(found[2]))
        number, fields = next(lines)
    orders = []
    for order, count in enumerate(counts, 1):
        if fields != [f"\\{order}-grams:"]:
            raise EbmtError.at(path, number, f"\\{order}-grams: should begin here")
        orders.append(_read_order(path, lines, order, count, ids))
        number, fields = next(lines)
    if fields != ["\\end\\"]:
        raise EbmtError.at(path, number, "by the counts at the top, \\end\\ should be here")
    return ids, orders


def _read_order(
    path: Path, lines: Iterator[tuple[int, list[str]]], order: int, count: int, ids: dict[str, int]
) -> ListedNgrams:
    words, probabilities, backoffs = array("i"), array("f"), array("f")
    for _ in range(count):
        number, fields = next(lines)
        try:
            (backoff,) = fields[order + 1 :] or ["0"]
            if order == 1:
                ids.setdefault(fields[1], len(ids))
            words.extend([ids[fields[n]] for n in range(1, order + 1)])
            probabilities.append(float(fields[0]))
            backoffs.append(float(backoff))
            if not (probabilities[-1] <= 0 and backoffs[-1] < np.inf):
                raise ValueError
        except KeyError as error:
            raise EbmtError.at(path, number, f"{error} is not among the 1-grams") from None
        except (ValueError, IndexError):
            cause = f"one of {count} {order}-grams should be here, after its log probability"
            raise EbmtError.at(path, number, cause) from None
    return ListedNgrams(
        np.array(words, np.int32).reshape(-1, order),
        np.array(probabilities, np.float32),
        np.array(backoffs, np.float32),
    )


def _lines_of_fields(path: Path) -> Iterator[tuple[int, list[str]]]:
    """Yield each line that is not blank, with its number, and then no fields without end.

    A model folder's copy has lost its name, so a packed file is known by its first bytes.
    """
    number = 0
    with opened(path) as file:
        is_packed = file.read(len(_GZIP)) == _GZIP
        file.seek(0)
        for batch in stream_batches(
            gzip.GzipFile(fileobj=file) if is_packed else file, str(path), None
        ):
            for line in batch:
                number += 1
                if fields := _FIELD.findall(line):
                    yield number, fields
    while True:
        yield number, []
