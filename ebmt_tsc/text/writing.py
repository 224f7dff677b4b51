"""Writing files whole or not at all."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ebmt_tsc.errors import EbmtError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path, which is renamed to `path` if the block ends well."""
    final = path.resolve()
    temporary = final.with_name(f".{final.name}.{os.getpid()}.part")
    try:
        if path.exists() and not path.is_file():  # a device or a pipe, such as /dev/stdout
            yield path
            return
        try:
            yield temporary
            make_durable(temporary)
            temporary.replace(final)
            make_durable(final.parent)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise EbmtError.at(path, None, f"cannot be written ({error.strerror or error})") from None


def make_durable(*paths: Path) -> None:
    """Wait until some files, or folders' lists of names, are on the disk."""
    for path in paths if os.name == "posix" else ():
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        except OSError as error:
            if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # some file systems cannot
                raise
        finally:
            os.close(descriptor)


def write_lines(path: Path, lines: Iterable[str]) -> None:
    """Write `lines` as UTF-8, each ended by LF."""
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        file.writelines(line + "\n" for line in lines)
