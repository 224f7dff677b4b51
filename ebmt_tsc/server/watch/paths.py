"""The files that a watched path stands for."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.registry import BY_ENDING, TEXT, ending_of

_KINDS = "po", "xliff", "tmx"
_OMEGAT_PROJECT, _OMEGAT_MEMORY = "omegat.project", Path("omegat", "project_save.tmx")


def require_watchable(path: Path) -> None:
    """Refuse a path that would never give a file. OmegaT makes its own at the first save."""
    if path.is_dir() or (_is_bilingual(path) and path.parent.is_dir()):
        return
    if not path.exists():
        raise EbmtError.at(path, None, "does not exist, and so cannot be watched")
    raise EbmtError.at(path, None, "cannot be watched; give a TMX, PO or XLIFF file, or a folder")


def files_in(path: Path) -> Iterator[Path]:
    """Yield the files to follow. An OmegaT project's others are references, or made from this."""
    if _is_bilingual(path) and not path.is_dir():
        yield path
    for folder, folders, names in os.walk(path):
        if _OMEGAT_PROJECT in names:
            folders.clear()
            yield folder / _OMEGAT_MEMORY
        else:
            folders[:] = [name for name in folders if not name.startswith(".")]
            visible = (Path(folder, name) for name in names if not name.startswith((".", "~")))
            yield from filter(_is_bilingual, visible)


def _is_bilingual(path: Path) -> bool:
    return BY_ENDING.get(ending_of(path), TEXT).name in _KINDS and path.suffix.lower() != ".pot"
