"""Dataclasses of arrays and vocabularies as folders of plain files."""

from __future__ import annotations

import dataclasses
import inspect
import typing
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.spool.columns import (
    page_out,
)
from ebmt_tsc.text.lines import read_written
from ebmt_tsc.text.writing import write_lines

Ints = NDArray[np.int32]
Floats = NDArray[np.float32]
_T = TypeVar("_T")
_MAPPED_FROM = 1 << 18
_SAVED_AT_ONCE = 1 << 20


def save(value: Any, folder: Path, prefix: str = "") -> None:
    """Write each array as NAME.npy and each vocabulary as NAME.txt; nested names get dots."""
    for field in dataclasses.fields(value):
        item, name = getattr(value, field.name), prefix + field.name
        if isinstance(item, Vocabulary):
            write_lines(folder / f"{name}.txt", item.words)
        elif isinstance(item, np.ndarray):
            _save_array(item, folder / f"{name}.npy")
        else:
            save(item, folder, f"{name}.")


def load(kind: type[_T], folder: Path, prefix: str = "") -> _T:
    """Undo `save`. Large arrays are memory-mapped, so this costs about the same for any size.

    A top-level field that has a default may have no files, as in models from before it was added.
    """
    values: dict[str, Any] = {}
    parameters = inspect.signature(kind).parameters
    for field, hint in typing.get_type_hints(kind).items():
        name, is_optional = prefix + field, parameters[field].default is not inspect.Parameter.empty
        if is_optional and not prefix and not any(folder.glob(f"{name}.*")):
            continue
        if hint is Vocabulary:
            values[field] = Vocabulary(read_written(folder / f"{name}.txt"))
        elif isinstance(hint, type) and dataclasses.is_dataclass(hint):
            values[field] = load(hint, folder, f"{name}.")
        else:
            values[field] = _read_only(folder / f"{name}.npy")
    return kind(**values)


def _save_array(array: NDArray[Any], path: Path) -> None:
    """Write what `np.save` does, with only a little of a mapped array in memory at a time."""
    items = np.ascontiguousarray(array).reshape(-1)
    header = np.lib.format.header_data_from_array_1_0(array) | {"fortran_order": False}
    with path.open("wb") as file:
        np.lib.format.write_array_header_1_0(file, header)
        for first in range(0, len(items), _SAVED_AT_ONCE):
            file.write(items[first : first + _SAVED_AT_ONCE].view(np.uint8).data)
            page_out(array)


def _read_only(path: Path) -> NDArray[Any]:
    """A mapping holds a file descriptor, and a process may have few, so small arrays are copied."""
    mapped = np.asarray(np.load(path, "r", allow_pickle=False))
    array = mapped if mapped.nbytes >= _MAPPED_FROM else mapped.copy()
    array.flags.writeable = False
    return array
