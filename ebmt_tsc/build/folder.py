"""Claiming a folder for a build."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from ebmt_tsc.build.plan import STAGES_FOLDER
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.learning.stored.database import DATABASE
from ebmt_tsc.store.manifest import DATA_NAME, MANIFEST, NewerFormat, read_manifest
from ebmt_tsc.tsc.chart.weights import WEIGHTS_FILE

_MARKER, _LOCK = ".ebmt-tsc", "ebmt-tsc.lock"


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Take a folder that is new, empty or a model already, and keep other builds out of it."""
    stages = folder / STAGES_FOLDER
    try:
        if folder.exists() and not _is_ours(folder):
            raise EbmtError.at(
                folder, None, "holds other files and is not a model; name a new folder"
            )
        stages.mkdir(parents=True, exist_ok=True)
        (stages / _MARKER).touch()
        lock = FileLock(stages / _LOCK)
        try:
            lock.acquire(timeout=0)
        except Timeout:
            logging.getLogger(__name__).info("waiting for another build of %s", folder)
            lock.acquire()
        try:
            for unfinished in [*stages.rglob(".*.part"), *folder.glob(f".{MANIFEST}.*.part")]:
                unfinished.unlink()
            yield
        finally:
            lock.release()
    except OSError as error:
        cause = f"cannot be written ({error.strerror or error})"
        raise EbmtError.at(error.filename or folder, None, cause) from None


def _is_ours(folder: Path) -> bool:
    """A damaged model is ours to rebuild, and so is what a killed build left; not a newer one."""
    try:
        read_manifest(folder)
    except NewerFormat:
        raise
    except EbmtError:
        stages, names = folder / STAGES_FOLDER, {entry.name for entry in folder.iterdir()}
        has_data = any(
            DATA_NAME.fullmatch(n) and (folder / n / "nodes.head.npy").exists() for n in names
        )
        if has_data or DATABASE in names:
            names = {
                n for n in names - {MANIFEST, DATABASE, WEIGHTS_FILE} if not DATA_NAME.fullmatch(n)
            }
        if stages.is_dir() and not any(stages.iterdir()):
            names.discard(STAGES_FOLDER)
        return not names or (stages / _MARKER).exists()
    return True
