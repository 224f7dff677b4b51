"""Each example's original text, file and line."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.result import Example
from ebmt_tsc.spool import lists
from ebmt_tsc.spool.columns import (
    Array,
    joined,
    release,
)
from ebmt_tsc.store.arrays import Ints


@dataclass(frozen=True)
class Origins:
    """`text` holds UTF-8 strings end to end: each pair's source and target, then the file names."""

    file: Ints
    line: Ints
    text_start: NDArray[np.int64]
    text: NDArray[np.uint8]

    @cached_property
    def example(self) -> Callable[[int], Example]:
        """A function from a number to its example. Frequent TSCs cite the same ones again."""
        return lru_cache(maxsize=1 << 13)(self._example)

    @classmethod
    def of_strings(cls, texts: Iterable[str]) -> Origins:
        """Pack some texts that are no pairs."""
        none = np.zeros(0, np.int32)

        def shards() -> Iterator[tuple[Array, Array]]:
            yield (starts := np.zeros(1, np.int64)), np.zeros(0, np.uint8)
            for batch in lists.batches(texts, lists.BATCH):
                encoded = [text.encode(errors="replace") for text in batch]
                starts = starts[-1] + np.cumsum(list(map(len, encoded)))
                yield starts, np.frombuffer(b"".join(encoded), np.uint8)

        return cls(none, none, *joined(shards()))

    def string(self, number: int) -> str:
        """Return one of those."""
        start = self.text_start.data
        return str(self.text.data[start[number] : start[number + 1]], "utf-8")

    def every(self, step: int) -> Iterator[tuple[str, str]]:
        """Yield the texts of the first pair, and of each that is `step` after the last."""
        for batch in lists.batches(range(0, len(self.line), step), 1 + lists.BATCH // step):
            yield from ((self.string(2 * n), self.string(2 * n + 1)) for n in batch)
            release()

    def examples_with(self, character: str, most: int) -> list[Example]:
        """Return the last examples, up to `most`, whose source has an ASCII character."""
        places = np.flatnonzero(self.text == ord(character))
        strings = np.unique(np.searchsorted(self.text_start, places, "right") - 1)
        sources = strings[(strings % 2 == 0) & (strings < 2 * len(self.line))]
        return list(map(self._example, (sources[-most:] // 2).tolist()))

    def _example(self, number: int) -> Example:
        start, text = self.text_start.data, self.text.data
        name, n = 2 * len(self.line) + self.file.item(number), 2 * number
        return Example(
            str(text[start[name] : start[name + 1]], "utf-8"),
            self.line.item(number),
            str(text[start[n] : start[n + 1]], "utf-8"),
            str(text[start[n + 1] : start[n + 2]], "utf-8"),
        )


def make_origins(examples: Iterable[Example]) -> Origins:
    """Pack `examples`."""
    files: dict[str, int] = {}
    file, line = array("i"), array("i")

    def texts() -> Iterator[str]:
        for example in examples:
            file.append(files.setdefault(example.file, len(files)))
            line.append(example.line)
            yield from (example.source, example.target)
        yield from files

    strings = Origins.of_strings(texts())
    return replace(strings, file=np.array(file, np.int32), line=np.array(line, np.int32))
