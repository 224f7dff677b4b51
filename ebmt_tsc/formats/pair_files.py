"""Reading corrections and terms from users' files."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus import corpus_format, read_corpus, require_unswapped
from ebmt_tsc.formats.corpus_entry import UNREVIEWED, Entry, Languages
from ebmt_tsc.formats.table import RAGGED, read_table
from ebmt_tsc.formats.tbx import read_tbx
from ebmt_tsc.text.encodings import opened

_log = logging.getLogger(__name__)


def read_pairs(
    paths: Sequence[Path], languages: Languages, encoding: str | None, *, with_drafts: bool = False
) -> list[tuple[str, Entry]]:
    """Return the usable pairs of any files that `build` reads, each with its file's name."""
    entries = [
        (name, entry._replace(skipped="") if with_drafts and entry.skipped == UNREVIEWED else entry)
        for name, entry in read_corpus(paths, languages, encoding)
    ]
    return _usable(entries, paths[0], languages)


def read_glossary(path: Path, languages: Languages, encoding: str | None) -> list[Entry]:
    """Return the terms of a TBX file, a table, or any other bilingual file."""
    with opened(path) as stream:
        start = stream.read(4096).replace(b"\0", b"").lower()
    if b"<martif" in start or b"<tbx" in start or ".tbx" in path.name.lower():
        entries = list(read_tbx(path, languages, encoding))
    elif corpus_format(path).name not in ("text", "table") or b" ||| " in start:
        entries = [entry for _, entry in read_corpus([path], languages, encoding)]
    else:
        is_sheet = bool({".csv", ".tsv"}.intersection(map(str.lower, path.suffixes)))
        entries = list(read_table(path, languages, encoding, has_remarks=not is_sheet))
        if b"\t" in start:  # a third column holds remarks, and only some rows have one
            entries = [e._replace(skipped="") if e.skipped == RAGGED else e for e in entries]
        entries = [entry for entry in entries if not entry.source.startswith("# ")]
    return [entry for _, entry in _usable([(path.name, e) for e in entries], path, languages)]


def _usable(
    entries: list[tuple[str, Entry]], path: Path, languages: Languages
) -> list[tuple[str, Entry]]:
    kept, skipped, first = [], Counter[str](), dict[str, str]()
    for name, entry in entries:
        sides = bool(entry.source.strip()) + bool(entry.target.strip())
        if reason := entry.skipped or "with an empty side" * (sides == 1):
            skipped[reason] += 1
            first.setdefault(reason, f"{name}, line {entry.line}")
        elif sides:
            kept.append((name, entry))
    reasons = [f"skipped {n} {why} (first: {first[why]})" for why, n in skipped.items()]
    if not kept:
        cause = f"has no usable pair from {languages.source} to {languages.target}"
        raise EbmtError.at(path, None, "; ".join([cause, *reasons]))
    require_unswapped([(name, entry.source, entry.target) for name, entry in kept], languages)
    for reason in reasons:
        _log.warning("%s", reason)
    return kept
