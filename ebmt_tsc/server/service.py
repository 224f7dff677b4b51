"""One pipeline shared by all requests, following its folder through rebuilds."""

from __future__ import annotations

import gc
import logging
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from starlette.concurrency import run_in_threadpool

from ebmt_tsc.config import Search
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.store.manifest import MANIFEST, TextSettings
from ebmt_tsc.tsc.chart.weights import WEIGHTS_FILE

_log = logging.getLogger(__name__)
_T = TypeVar("_T")


class Service:
    """The old model answers until a new one has opened; its mapped files outlive their names."""

    def __init__(self, folder: Path, search: Search) -> None:
        self._folder, self._search = folder, search
        self._lock = threading.Lock()
        self._version = self._on_disk()
        self._pipeline = self._opened()

    @property
    def text(self) -> TextSettings:
        """The model's languages."""
        return self._pipeline.model.text

    async def run(self, work: Callable[[Pipeline], _T]) -> _T:
        """Do `work` off the event loop, one piece at a time."""
        return await run_in_threadpool(self._exclusively, work)

    def _exclusively(self, work: Callable[[Pipeline], _T]) -> _T:
        with self._lock:
            if (version := self._on_disk()) != self._version:
                self._version = version
                try:
                    self._pipeline = self._opened()
                    _collect_frozen()
                    _log.info("%s has changed and was opened again", self._folder)
                except EbmtError as error:
                    _log.warning("going on with the model as it was: %s", error)
            return work(self._pipeline)

    def _opened(self) -> Pipeline:
        pipeline = Pipeline(self._folder, self._search)
        pipeline.prepare()
        return pipeline

    def _on_disk(self) -> list[bytes]:
        found = []
        for name in (MANIFEST, WEIGHTS_FILE):
            try:
                found.append((self._folder / name).read_bytes())
            except OSError:
                found.append(b"")
        return found


def _collect_frozen() -> None:
    """The old model's cycles, which `serve` has frozen, hold its files and their disk space."""
    gc.unfreeze()
    gc.collect()
    gc.freeze()
