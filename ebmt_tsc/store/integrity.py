"""Noticing that a model's files have been cut off or altered."""

from __future__ import annotations

import errno
import zlib
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from pathlib import Path

from ebmt_tsc.errors import EbmtError

_CHECKED = ".checked"
_ALWAYS_READ_UP_TO = 32 << 20
_REMEDY = "copy the model again, or build it again"
_NOT_THE_MODELS_FAULT = {
    errno.EMFILE: "keep fewer models open, or raise `ulimit -n`",
    errno.ENFILE: "close other programs",
    errno.ENOMEM: "close other programs, or raise `ulimit -v`",
    errno.EACCES: "ask its owner for permission",
}


def unreadable(manifest: Path, error: Exception) -> EbmtError:
    """Return what to say of a model whose reading raised `error`."""
    if isinstance(error, OSError) and (remedy := _NOT_THE_MODELS_FAULT.get(error.errno or 0)):
        cause = f"cannot be read ({error.strerror}); {remedy}"
        return EbmtError.at(error.filename or manifest, None, cause)
    return EbmtError.at(manifest, None, f"the model is damaged ({error!r}); build it again")


def checksum_of(blocks: Iterable[bytes]) -> str:
    """Return a CRC-32. It finds accidents; a forger could rewrite any checksum beside the data."""
    value = 0
    for block in blocks:
        value = zlib.crc32(block, value)
    return f"{value:08x}"


def file_checksum(path: Path) -> str:
    """Return the checksum of a file."""
    with path.open("rb") as file:
        return checksum_of(iter(partial(file.read, 1 << 20), b""))


def verify(data: Path, sizes: Mapping[str, int], checksums: Mapping[str, str]) -> None:
    """Refuse a data folder whose files are not as listed.

    So that opening costs the same for any size, a large model is read through only when a file's
    inode or change time, which no copy or edit can keep, differs from the last time.
    """
    states = []
    for name, size in sizes.items():
        if not (data / name).is_file() or (status := (data / name).stat()).st_size != size:
            raise EbmtError.at(data / name, None, f"is missing or cut off; {_REMEDY}")
        states.append((checksums.get(name), status.st_ino, status.st_ctime_ns))
    stamp, is_large = checksum_of([repr(states).encode()]), sum(sizes.values()) > _ALWAYS_READ_UP_TO
    with suppress(OSError):
        if is_large and (data / _CHECKED).read_bytes() == stamp.encode():
            return
    for name, checksum in checksums.items():
        if file_checksum(data / name) != checksum:
            raise EbmtError.at(data / name, None, f"has been altered; {_REMEDY}")
    if is_large and checksums:
        with suppress(OSError):  # a read-only model is just read every time
            (data / _CHECKED).unlink(missing_ok=True)
            with (data / _CHECKED).open("x") as file:
                file.write(stamp)
