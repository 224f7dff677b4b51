"""N-gram models as ARPA text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

UNKNOWN, BEGIN, END = range(3)
MARKERS = ("<unk>", "<s>", "</s>")

_MARKER_LIKE = re.compile(r"\\*<(?:unk|/?s)>", re.IGNORECASE)


@dataclass(frozen=True)
class Ngrams:
    """All n-grams of one order. Each is an n-gram of the order below, its `context`, and a word.

    Scores are base-10 logarithms. Word ids 0 to 2 are the `MARKERS`.
    """

    context: NDArray[np.int64]
    word: NDArray[np.int64]
    log_probability: NDArray[np.float64]
    log_backoff: NDArray[np.float64]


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
    texts = names
    for n, order in enumerate(orders, 1):
        if n > 1:
            pairs = zip(order.context.tolist(), order.word.tolist(), strict=True)
            texts = [f"{texts[context]} {names[word]}" for context, word in pairs]
        yield f"\n\\{n}-grams:"
        rows = zip(order.log_probability.tolist(), texts, order.log_backoff.tolist(), strict=True)
        if n < len(orders):
            yield from (f"{p:.7g}\t{text}\t{backoff:.7g}" for p, text, backoff in rows)
        else:
            yield from (f"{p:.7g}\t{text}" for p, text, _ in rows)
    yield "\n\\end\\"
