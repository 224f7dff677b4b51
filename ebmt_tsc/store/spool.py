"""Spilling a build's finished arrays to disk, to bound its memory."""

from __future__ import annotations

import dataclasses
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import IO, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.store.arrays import page_out

SPOOLED_FROM = 1 << 22
"""Bytes. Smaller arrays stay in memory."""

_T = TypeVar("_T")


class Spool:
    """Its files are in `folder` but have no names there, so they go however the process ends."""

    def __init__(self, folder: Path | None = None) -> None:
        self._folder = str(folder) if folder else None
        self._mapped: list[NDArray[Any]] = []

    def keep(self, value: _T) -> _T:
        """Return an array, or a dataclass of them, with the large ones read-only and mapped.

        This ends a step of the build, so whatever the step has read is paged out.
        """
        kept: _T = self._moved(value)
        self._page_out()
        return kept

    def join(self, rows: Iterable[Iterable[NDArray[Any]]]) -> list[NDArray[Any]]:
        """Concatenate each column of some rows of arrays, holding only one row at a time."""
        with ExitStack() as stack:
            columns: list[tuple[IO[bytes], NDArray[Any]]] = []
            for row in rows:
                for n, part in enumerate(row):
                    if n == len(columns):
                        file = tempfile.SpooledTemporaryFile(SPOOLED_FROM, dir=self._folder)  # noqa: SIM115
                        columns.append((stack.enter_context(file), part[:0].copy()))
                    columns[n][0].write(np.ascontiguousarray(part).reshape(-1).view(np.uint8).data)
                self._page_out()
            return [self._read(file, empty) for file, empty in columns]

    def _read(self, file: IO[bytes], empty: NDArray[Any]) -> NDArray[Any]:
        size, shape = file.tell(), (-1, *empty.shape[1:])
        file.flush()
        file.seek(0)
        if size <= SPOOLED_FROM:
            return np.frombuffer(file.read(), empty.dtype).reshape(shape)
        self._mapped.append(np.asarray(np.memmap(file, empty.dtype, "r")).reshape(shape))
        return self._mapped[-1]

    def _moved(self, value: Any) -> Any:
        if dataclasses.is_dataclass(value) and not isinstance(value, type):
            names = [field.name for field in dataclasses.fields(value)]
            return dataclasses.replace(value, **{n: self._moved(getattr(value, n)) for n in names})
        if isinstance(value, np.ndarray) and value.flags.writeable and value.nbytes > SPOOLED_FROM:
            pieces = np.array_split(value, 1 + value.nbytes // SPOOLED_FROM)
            return self.join([piece] for piece in pieces)[0]
        return value

    def _page_out(self) -> None:
        for array in self._mapped:
            page_out(array)
