"""Files without names, which go however the process ends."""

from __future__ import annotations

import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import IO

_folder: ContextVar[Path | None] = ContextVar("folder", default=None)


@contextmanager
def spooling_in(folder: Path) -> Iterator[None]:
    """Keep this thread's files in `folder`. The system's temporary folder is often memory."""
    token = _folder.set(folder)
    try:
        yield
    finally:
        _folder.reset(token)


def scratch_file(owner: object) -> IO[bytes]:
    """Return a file that is closed when `owner` goes."""
    file = tempfile.TemporaryFile(dir=_folder.get())  # noqa: SIM115
    weakref.finalize(owner, _discard, file)
    return file


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # a full disk has been reported already
        file.close()
