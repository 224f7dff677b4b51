"""Each example as its file has it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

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

    def example(self, number: int) -> Example:
        """Return one example."""
        file = self._string(2 * len(self.line) + self.file.item(number))
        source, target = self._string(2 * number), self._string(2 * number + 1)
        return Example(file, self.line.item(number), source, target)

    def _string(self, number: int) -> str:
        return str(
            self.text.data[self.text_start.item(number) : self.text_start.item(number + 1)], "utf-8"
        )


def make_origins(examples: Sequence[Example]) -> Origins:
    """Pack `examples`."""
    files: dict[str, int] = {}
    file = [files.setdefault(example.file, len(files)) for example in examples]
    texts = [text for example in examples for text in (example.source, example.target)]
    strings = [text.encode(errors="replace") for text in (*texts, *files)]
    return Origins(
        np.array(file, np.int32),
        np.array([example.line for example in examples], np.int32),
        np.cumsum([0, *map(len, strings)], dtype=np.int64),
        np.frombuffer(b"".join(strings), np.uint8),
    )
