"""Reading the files that `torch.save` writes, without torch, and running nothing from them.

Such a file is a pickle whose tensors point at blocks of raw numbers. The blocks follow the pickle
in the format that Stanza writes, and are mapped into memory; in torch's newer format they are
members of a zip archive.
"""

from __future__ import annotations

import mmap
import pickle
from collections import OrderedDict
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np

_MAGIC_NUMBER = 0x1950A86A20F9469CFC6C
_NUMBER_TYPES = {"FloatStorage": "<f4", "LongStorage": "<i8"}
_COUNT_BYTES = 8


class _Tensor(NamedTuple):
    """Where a tensor is in its block. The offset and strides count numbers, not bytes."""

    block: str
    offset: int
    shape: tuple[int, ...]
    strides: tuple[int, ...]


class _DataUnpickler(pickle.Unpickler):
    """Builds containers, strings, numbers and `_Tensor`s, and refuses every other name."""

    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file)
        self.types: dict[str, np.dtype[Any]] = {}

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == ("collections", "OrderedDict"):
            return OrderedDict
        if (module, name) == ("torch._utils", "_rebuild_tensor_v2"):
            return lambda block, offset, shape, strides, *_: _Tensor(block, offset, shape, strides)
        if module == "torch" and name in _NUMBER_TYPES:
            return name
        raise pickle.UnpicklingError(f"it names {module}.{name}, which is not plain data")

    def persistent_load(self, reference: Any) -> Any:
        _, kind, block, *_ = reference
        self.types[block] = np.dtype(_NUMBER_TYPES[kind])
        return block


def read_checkpoint(path: Path) -> Any:
    """Return what was saved, with read-only arrays for the tensors in its dictionaries.

    A damaged file raises whatever its damage leads to.
    """
    with path.open("rb") as file:
        read = _read_archive if file.peek(2).startswith(b"PK") else _read_stream
        return read(file)


def _read_stream(file: IO[bytes]) -> Any:
    if _DataUnpickler(file).load() != _MAGIC_NUMBER:
        raise ValueError("torch did not write it")
    _version, _system = _DataUnpickler(file).load(), _DataUnpickler(file).load()
    saved = (reader := _DataUnpickler(file)).load()
    order = _DataUnpickler(file).load()
    mapped, position = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ), file.tell()
    blocks = {}
    for name in order:
        count = int.from_bytes(mapped[position : position + _COUNT_BYTES], "little")
        blocks[name] = np.frombuffer(mapped, reader.types[name], count, position + _COUNT_BYTES)
        position += _COUNT_BYTES + blocks[name].nbytes
    return _with_arrays(saved, blocks.__getitem__)


def _read_archive(file: IO[bytes]) -> Any:
    import zipfile

    with zipfile.ZipFile(file) as archive:
        top = archive.namelist()[0].partition("/")[0]
        with archive.open(f"{top}/data.pkl") as member:
            saved = (reader := _DataUnpickler(member)).load()
        return _with_arrays(
            saved,
            lambda name: np.frombuffer(archive.read(f"{top}/data/{name}"), reader.types[name]),
        )


def _with_arrays(saved: Any, block_named: Callable[[str], Any]) -> Any:
    if isinstance(saved, _Tensor):
        block = block_named(saved.block)
        strides = [stride * block.itemsize for stride in saved.strides]
        # NumPy refuses a view that reaches outside its buffer.
        return np.ndarray(saved.shape, block.dtype, block, saved.offset * block.itemsize, strides)
    if isinstance(saved, dict):
        for key, value in saved.items():
            if isinstance(value, (dict, _Tensor)):
                saved[key] = _with_arrays(value, block_named)
    return saved
