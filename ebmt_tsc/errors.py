"""The one error type that users see."""

from __future__ import annotations

from pathlib import Path


class EbmtError(Exception):
    """A fault in the user's input or set-up, worded so that they can mend it."""

    @classmethod
    def at(cls, file: Path | str, line: int | None, cause: str) -> EbmtError:
        """Return an error that names the file and, where there is one, the line (from 1)."""
        return cls(f"{file}: {cause}" if line is None else f"{file}, line {line}: {cause}")
