"""The work of `decode` on a PO, XLIFF or TMX file."""

from __future__ import annotations

import logging
from pathlib import Path

from ebmt_tsc.cli.decoding import Tally, Task, decode_segments
from ebmt_tsc.config import extension_of
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.po import open_po
from ebmt_tsc.formats.tmx import open_tmx
from ebmt_tsc.formats.xliff import open_xliff
from ebmt_tsc.store.manifest import read_manifest
from ebmt_tsc.text.lines import MAX_LINE

_log = logging.getLogger(__name__)
_OPENERS = {"po": open_po, "tmx": open_tmx, "xliff": open_xliff}


def decode_document(task: Task, path: Path, encoding: str | None, tally: Tally) -> bytes:
    """Return the file with its empty targets filled."""
    text = read_manifest(task.model).text
    document = _OPENERS[extension_of(path)](path, Languages(*text.codes), encoding)
    distinct = list(dict.fromkeys(document.segments))
    if any(len(segment.text) > MAX_LINE for segment in distinct):
        raise EbmtError.at(path, None, f"has a segment of over {MAX_LINE} characters")
    done = dict(zip(distinct, decode_segments(task, distinct, tally), strict=True))
    drafts = [done[segment] for segment in document.segments]
    _log.info("%s: filled %d of %d empty targets", path, sum(map(bool, drafts)), len(drafts))
    return document.filled(drafts)
