"""Dataclasses of arrays and vocabularies as folders of plain files."""

from __future__ import annotations

import dataclasses
import inspect
import mmap
import typing
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.text.lines import read_written
from ebmt_tsc.text.writing import write_lines

Ints = NDArray[np.int32]
Floats = NDArray[np.float32]
_T = TypeVar("_T")
_MAPPED_FROM = 1 << 18


def starts_of(lengths: Any) -> Ints:
    """Return where each of some lists begins when they are laid end to end, and where they end."""
    return np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)


def owners(starts: Ints) -> Ints:
    """Return for each item the number of the list that it is in."""
    return np.repeat(np.arange(len(starts) - 1, dtype=np.int32), np.diff(starts))


def page_out(array: NDArray[Any]) -> None:
    """If an array is mapped from a file, give back the memory of the pages that have been read."""
    base: Any = array
    while isinstance(base, np.ndarray):
        base = base.base
    if isinstance(base, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
        base.madvise(mmap.MADV_DONTNEED)


def save(value: Any, folder: Path, prefix: str = "") -> None:
    """Write each array as NAME.npy and each vocabulary as NAME.txt; nested names get dots."""
    for field in dataclasses.fields(value):
        item, name = getattr(value, field.name), prefix + field.name
        if isinstance(item, Vocabulary):
            write_lines(folder / f"{name}.txt", item.words)
        elif isinstance(item, np.ndarray):
            np.save(folder / f"{name}.npy", item, allow_pickle=False)
            page_out(item)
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


def _read_only(path: Path) -> NDArray[Any]:
    """A mapping holds a file descriptor, and a process may have few, so small arrays are copied."""
    mapped = np.asarray(np.load(path, "r", allow_pickle=False))
    array = mapped if mapped.nbytes >= _MAPPED_FROM else mapped.copy()
    array.flags.writeable = False
    return array
