"""Stored messages as examples: cut into their branches, without access keys and list marks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.languages.markup_setting import markup_setting
from ebmt_tsc.markup.messages import plain_pairs
from ebmt_tsc.markup.syntax import Pair


def plain_entries(entries: Sequence[Entry], languages: Languages) -> Iterator[tuple[int, Entry]]:
    """Yield each entry's number with the entry itself, or with each part that its markup makes."""
    setting = markup_setting(languages.source, languages.target)
    for number, entry in enumerate(entries):
        whole = Pair(entry.source, entry.target, entry.form, entry.singular)
        parts = [whole] if entry.skipped else plain_pairs(whole, setting) or [whole]
        for part in parts:
            yield number, entry if part is whole else entry._replace(**part._asdict())
