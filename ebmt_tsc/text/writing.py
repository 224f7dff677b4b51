"""Writing files whole or not at all."""

from __future__ import annotations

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
            temporary.replace(final)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise EbmtError.at(path, None, f"cannot be written ({error.strerror})") from None


def write_lines(path: Path, lines: Iterable[str]) -> None:
    """Write `lines` as UTF-8, each ended by LF."""
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        file.writelines(line + "\n" for line in lines)
