"""The work of `decode` on files that are not plain text."""

from __future__ import annotations

import contextlib
import gzip
import logging
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from ebmt_tsc.cli.decode_counts import Tally
from ebmt_tsc.cli.decode_lines import Task, decode_segments
from ebmt_tsc.formats.corpus_entry import Document, Languages
from ebmt_tsc.formats.opening import open_file
from ebmt_tsc.formats.registry import Format
from ebmt_tsc.store.manifest import read_manifest
from ebmt_tsc.text.encodings import MAX_FILE_BYTES
from ebmt_tsc.text.writing import replacing

_log = logging.getLogger(__name__)


def open_document(task: Task, path: Path | None, found: Format, encoding: str | None) -> Document:
    """Read a file, or all of standard input, and return what it needs translated."""
    languages = Languages(*read_manifest(task.model).text.codes)
    if path:
        return open_file(path, found, languages, encoding)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, task.name).write_bytes(sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
        with contextlib.chdir(folder):  # so that errors name no temporary folder
            return open_file(Path(task.name), found, languages, encoding)


def decode_documents(
    task: Task, documents: Mapping[str, Document], tally: Tally
) -> Iterator[bytes]:
    """Yield each named file, translated. A segment that recurs is translated once."""
    distinct = list(dict.fromkeys(s for document in documents.values() for s in document.segments))
    done = dict(zip(distinct, decode_segments(task, distinct, tally), strict=True))
    for name, document in documents.items():
        drafts = [done[segment] for segment in document.segments]
        _log.info("%s: filled %d of %d segments", name, sum(map(bool, drafts)), len(drafts))
        yield document.filled(drafts)


def write_document(path: Path, data: bytes) -> None:
    """Write a file whole or not at all, packed if its name ends in `.gz`."""
    with replacing(path) as temporary:
        temporary.write_bytes(gzip.compress(data) if path.suffix == ".gz" else data)
