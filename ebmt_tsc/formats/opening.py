"""Opening a file of any translatable format but plain text."""

from __future__ import annotations

from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Document, Languages
from ebmt_tsc.formats.monolingual.translating import open_resource
from ebmt_tsc.formats.registry import Format
from ebmt_tsc.text.lines import MAX_LINE


def open_file(path: Path, found: Format, languages: Languages, encoding: str | None) -> Document:
    """Read a whole file, and return what it needs translated."""
    document: Document
    if found.kind == "monolingual":
        resource = found.function(path, "scan")(path, languages, encoding)
        document = open_resource(resource, path, languages)
    else:
        document = found.function(path, "open")(path, languages, encoding)
    if any(len(segment.text) > MAX_LINE for segment in document.segments):
        raise EbmtError.at(path, None, f"has a segment of over {MAX_LINE} characters")
    return document
