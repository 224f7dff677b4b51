"""Trados Studio's translation memories, which are SQLite databases."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.formats.dates import date_number
from ebmt_tsc.formats.xml import Element, XmlFile
from ebmt_tsc.text.encodings import read_bytes

_TAGS = {"Start": "<g{}>", "End": "</g{}>"}


def read_sdltm(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each unit's pair, with its number in the memory as its line."""
    data = bytearray(read_bytes(path))
    data[18:20] = b"\1\1"  # a copy in memory cannot use a write-ahead log
    try:
        with closing(sqlite3.connect(":memory:")) as database:
            database.deserialize(data)
            database.row_factory = sqlite3.Row
            tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
            if "translation_units" not in {name for (name,) in tables}:
                raise sqlite3.DatabaseError("it has no table of translation units")
            for number, row in enumerate(database.execute("SELECT * FROM translation_units"), 1):
                yield _entry(dict(row), number, path, languages)
    except sqlite3.Error as error:
        cause = f"is not a readable Trados memory ({error}); export it from Trados as TMX"
        raise EbmtError.at(path, None, cause) from None


def _entry(row: dict[str, object], number: int, path: Path, languages: Languages) -> Entry:
    try:
        source, target = (
            XmlFile(path, None, ("\ufeff" + str(row.get(name)).lstrip("\ufeff")).encode()).root
            for name in ("source_segment", "target_segment")
        )
    except EbmtError:
        return Entry(number, skipped="that are not stored as XML")
    numbers: dict[str, int] = {}
    date = date_number(str(row.get("change_date") or row.get("creation_date")))
    entry = Entry(number, _text(source, numbers), _text(target, numbers), date=date)
    return languages.entry((_field(source, "CultureName"), _field(target, "CultureName")), entry)


def _field(element: Element, name: str) -> str:
    return "".join(child.text() for child in element.children(name))


def _text(segment: Element, numbers: dict[str, int]) -> str:
    """Tags are numbered as in TMX. `AlignmentAnchor` ties one to its like on the other side."""
    pieces, opened = [], dict[str, int]()
    for element in (e for elements in segment.children("Elements") for e in elements.children()):
        if element.name != "Tag":
            pieces.append(_field(element, "Value"))
            continue
        kind, anchor = _field(element, "Type"), _field(element, "Anchor")
        if kind != "End" or anchor not in opened:
            key = _field(element, "AlignmentAnchor").lstrip("0") or f"own {anchor}"
            opened[anchor] = numbers.setdefault(key, len(numbers) + 1)
        pieces.append(_TAGS.get(kind, "<g{}/>").format(opened[anchor]))
    return "".join(pieces)
