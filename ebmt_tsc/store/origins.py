"""Each example as its file has it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.result import Example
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
    def of_strings(cls, texts: Sequence[str]) -> Origins:
        """Pack some texts that are no pairs."""
        strings = [text.encode(errors="replace") for text in texts]
        starts, none = np.cumsum([0, *map(len, strings)], dtype=np.int64), np.zeros(0, np.int32)
        return cls(none, none, starts, np.frombuffer(b"".join(strings), np.uint8))

    def string(self, number: int) -> str:
        """Return one of those."""
        start = self.text_start.data
        return str(self.text.data[start[number] : start[number + 1]], "utf-8")

    def _example(self, number: int) -> Example:
        start, text = self.text_start.data, self.text.data
        name, n = 2 * len(self.line) + self.file.item(number), 2 * number
        return Example(
            str(text[start[name] : start[name + 1]], "utf-8"),
            self.line.item(number),
            str(text[start[n] : start[n + 1]], "utf-8"),
            str(text[start[n + 1] : start[n + 2]], "utf-8"),
        )


def make_origins(examples: Sequence[Example]) -> Origins:
    """Pack `examples`."""
    files: dict[str, int] = {}
    file = [files.setdefault(example.file, len(files)) for example in examples]
    texts = [text for example in examples for text in (example.source, example.target)]
    return replace(
        Origins.of_strings([*texts, *files]),
        file=np.array(file, np.int32),
        line=np.array([example.line for example in examples], np.int32),
    )
