"""The one error type that users see."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class EbmtError(Exception):
    """A fault in the user's input or set-up, worded so that they can mend it."""

    @classmethod
    def at(cls, file: Path | str, line: int | None, cause: str) -> EbmtError:
        """Return an error that names the file and, where there is one, the line (from 1)."""
        return cls(f"{file}: {cause}" if line is None else f"{file}, line {line}: {cause}")


@contextmanager
def needing_extra(name: str) -> Iterator[None]:
    """Turn a failed import into the command that installs the extra which provides it."""
    try:
        yield
    except ImportError as error:
        raise EbmtError(
            f"this needs the {name} extra ({error}); install it with: "
            f"pip install 'ebmt-tsc[{name}]', or in a checkout: pip install '.[{name}]'"
        ) from None
