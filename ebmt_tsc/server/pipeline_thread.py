"""A pipeline with a thread of its own, following its folder through rebuilds."""

from __future__ import annotations

import gc
import logging
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.store.manifest import MANIFEST
from ebmt_tsc.tsc.chart.weights import WEIGHTS_FILE

_log = logging.getLogger(__name__)
_T = TypeVar("_T")


class Lane:
    """Does one job at a time, in order of arrival.

    The old model answers until a new one has opened; its mapped files outlive their names.
    """

    def __init__(self, folder: Path, opener: Callable[[], Pipeline]) -> None:
        self._folder, self._opener = folder, opener
        self._version = self._on_disk()
        self.pipeline = opener()
        self._thread = ThreadPoolExecutor(1)

    def submit(self, job: Callable[[Pipeline], _T]) -> Future[_T]:
        """Queue a job."""
        return self._thread.submit(lambda: job(self._current()))

    def close(self) -> None:
        """Finish the jobs that are queued."""
        self._thread.shutdown()

    def _current(self) -> Pipeline:
        if (version := self._on_disk()) != self._version:
            self._version = version
            try:
                self.pipeline = self._opener()
                _collect_frozen()
            except EbmtError as error:
                _log.warning("going on with the model as it was: %s", error)
        return self.pipeline

    def _on_disk(self) -> list[tuple[int, int, int] | None]:
        return [file_version(self._folder / name) for name in (MANIFEST, WEIGHTS_FILE)]


def file_version(path: Path) -> tuple[int, int, int] | None:
    """Return what changes when a file is written or replaced; None if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, max(status.st_mtime_ns, status.st_ctime_ns)


def _collect_frozen() -> None:
    """The old model's cycles, which `serve` has frozen, hold its files and their disk space."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
