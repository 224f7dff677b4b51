"""Stored messages as examples: cut into their branches, without access keys and list marks."""

from __future__ import annotations

from ebmt_tsc.formats.corpus_entry import Entry
from ebmt_tsc.markup.messages import plain_pairs
from ebmt_tsc.markup.syntax import Pair, Setting


def plain_entries(entry: Entry, setting: Setting) -> list[Entry]:
    """Return the entry itself, or each part that its markup makes."""
    whole = Pair(entry.source, entry.target, entry.form, entry.singular)
    parts = [whole] if entry.skipped else plain_pairs(whole, setting) or [whole]
    return [entry if part is whole else entry._replace(**part._asdict()) for part in parts]
