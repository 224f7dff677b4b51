"""Gettext's compiled catalogues, as memories."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from pathlib import Path

from translate.storage.mo import mofile

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.formats.dates import date_number
from ebmt_tsc.formats.gettext_plurals import plural_entries, plural_rule
from ebmt_tsc.text.encodings import read_bytes


def read_mo(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each message and plural form, with its number in the file as its line."""
    data = read_bytes(path)
    try:
        _require_sound_tables(data)
        catalogue = mofile.parsestring(data)
        header = {name.lower(): value for name, value in catalogue.parseheader().items()}
    except Exception as error:  # the toolkit passes on whatever went wrong
        raise EbmtError.at(path, None, f"is not a readable MO catalogue ({error})") from None
    labels = header.get("x-source-language", ""), header.get("language", "")
    rule = plural_rule(header.get("plural-forms", ""), languages.target)
    date = date_number(header.get("po-revision-date", ""))
    found: list[Entry] = []
    for number, unit in enumerate((u for u in catalogue.units if not u.isheader()), 1):
        sources, targets = (list(map(str, side.strings)) for side in (unit.source, unit.target))
        entries = [Entry(number, sources[0], targets[0], context=unit.getcontext(), date=date)]
        if len(sources) > 1:
            entries = plural_entries(entries[0], number, sources[1], dict(enumerate(targets)), rule)
        found += entries
    yield from languages.of_a_catalogue(labels, found)


def _require_sound_tables(data: bytes) -> None:
    """The toolkit would take cut-off strings as they are, and copy overlapping ones many times."""
    order, _, _, count, *tables, _, _ = mofile.parse_header(data)
    strings = [
        place
        for start in tables
        for place in struct.iter_unpack(f"{order}II", data[start : start + 8 * count])
    ]
    if len(strings) != 2 * count or any(size + start > len(data) for size, start in strings):
        raise ValueError("it is cut short")
    if sum(size for size, _ in strings) > 2 * len(data):
        raise ValueError("its strings overlap")
