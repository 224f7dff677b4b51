"""Writing files whole or not at all."""

from __future__ import annotations

import errno
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ebmt_tsc.errors import EbmtError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary path, which is renamed to `path` if the block ends well.

    A file that is replaced keeps its mode, and its new text is never open to more people.
    """
    final = path.resolve()
    temporary = final.with_name(f".{final.name}.{os.getpid()}.part")
    try:
        if path.exists() and not path.is_file():  # a device or a pipe, such as /dev/stdout
            yield path
            return
        try:
            mode = stat.S_IMODE(final.stat().st_mode) if final.exists() else None
            if mode is not None:
                temporary.touch(0o600)
            yield temporary
            make_durable(temporary)
            if mode is not None:
                temporary.chmod(mode)
            temporary.replace(final)
            make_durable(final.parent)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise EbmtError.at(path, None, f"cannot be written ({error.strerror or error})") from None


def require_not_overwritten(source: Path | None, output: Path) -> None:
    """Refuse an output that is the `source` file, or standard input's, under any name."""
    with suppress(OSError, ValueError):
        read = source.stat() if source else os.fstat(sys.stdin.fileno())
        if output.is_file() and os.path.samestat(read, output.stat()):
            cause = "is the same file as the input, which would be lost; give --output another name"
            raise EbmtError.at(output, None, cause)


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
