"""Polling files, which also works on network shares, and reading each when it has settled."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry
from ebmt_tsc.formats.registry import ending_of
from ebmt_tsc.learning.stored.database import StorageError
from ebmt_tsc.server.journal import Journal
from ebmt_tsc.server.pipeline_thread import file_version
from ebmt_tsc.server.watch.changes import Changes
from ebmt_tsc.server.watch.paths import files_in

INTERVAL = 0.15

_log = logging.getLogger(__name__)
_LISTING_SHARE = 0.1
_PO_END, _SHRUNK_PO_END = 0.6, 30.0
_COMPLAINT, _DISK_RETRY = 3.0, 10.0


@dataclass
class _File:
    """`version` was first seen at `since`, and is to be read at `due`, if at all."""

    changes: Changes
    is_old: bool
    version: tuple[int, int, int] | None = None
    since: float = 0.0
    due: float | None = None
    entries: int = 0


class Watcher:
    """Each `poll` writes what is newly confirmed to the journal."""

    def __init__(
        self,
        paths: Sequence[Path],
        codes: tuple[str, str],
        journal: Journal,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._paths, self._codes = [path.resolve() for path in paths], codes
        self._journal, self._clock = journal, clock
        self._files: dict[Path, _File] = {}
        self._list(is_start=True)

    def poll(self) -> int:
        """Look at the files once, and return how many corrections that gave."""
        if self._clock() >= self._next_listing:
            self._list(is_start=False)
        now, found = self._clock(), 0
        for path, file in self._files.items():
            if (version := file_version(path)) != file.version:
                file.version, file.since = version, now
                file.due = now + INTERVAL / 2 if version else None
        ready = [(p, f) for p, f in self._files.items() if f.due is not None and f.due <= now]
        for path, file in sorted(ready, key=lambda pair: -(pair[1].version or (0,))[-1]):
            found += self._read(path, file)
            if self._clock() > now + 2 * INTERVAL:  # a save must not wait for a large folder
                break
        return found

    def _list(self, *, is_start: bool) -> None:
        start = self._clock()
        self._files = {
            path: self._files.get(path)
            or _File(Changes(path, self._codes, self._journal), is_start and path.exists())
            for watched in self._paths
            for path in files_in(watched)
        }
        self._next_listing = start + (self._clock() - start) / _LISTING_SHARE

    def _read(self, path: Path, file: _File) -> int:
        quiet, file.due = self._clock() - file.since, None
        try:
            entries = file.changes.read()
            if file_version(path) != file.version:
                return 0
            # XML that is cut short never parses, but a PO may end in half a translation.
            patience = _SHRUNK_PO_END if len(entries) < file.entries else _PO_END
            if ending_of(path) == ".po" and quiet < patience:
                file.due, entries = file.since + patience, _without_last_message(entries)
            else:
                file.entries = len(entries)
            return file.changes.record(entries, is_old=file.is_old, is_whole=file.due is None)
        except StorageError as error:
            _log.warning("%s waits to be learnt: %s", path, error)
            file.due = self._clock() + _DISK_RETRY
        except (EbmtError, OSError) as error:
            if quiet < _COMPLAINT:  # it may be half written, or locked
                file.due = min(self._clock() + 4 * INTERVAL + quiet, file.since + _COMPLAINT)
            else:
                _log.warning("passed over until it changes: %s", error)
        return 0


def _without_last_message(entries: list[Entry]) -> list[Entry]:
    """A plural message has an entry for each form."""
    messages = [(entry.context, entry.singular or entry.source) for entry in entries]
    return [e for e, message in zip(entries, messages, strict=True) if message != messages[-1]]
