"""What has been confirmed in one file since it was last read."""

from __future__ import annotations

from collections import defaultdict
from hashlib import blake2b
from pathlib import Path

from ebmt_tsc.formats.corpus import read_corpus
from ebmt_tsc.formats.corpus_entry import UNTRANSLATED, Entry
from ebmt_tsc.formats.registry import ending_of
from ebmt_tsc.server.journal import Journal, Origin, Waiting
from ebmt_tsc.server.watch.file_languages import languages_for
from ebmt_tsc.server.watch.tmx_cache import TmxCache

_SIZE = 8
_DRAFT = bytes(_SIZE)
_KNOWN_FILE = b""


class Changes:
    """The journal has a digest of each segment's targets, which outlives the server.

    A segment that is gone stays there, so that a file which is cut short and then whole again
    brings nothing new.
    """

    def __init__(self, path: Path, codes: tuple[str, str], journal: Journal) -> None:
        self._path, self._journal = path, journal
        self._languages = languages_for(path, codes)
        self._tmx = TmxCache(path, self._languages) if ending_of(path) == ".tmx" else None

    def read(self) -> list[Entry]:
        """Return the file's entries."""
        if self._tmx:
            return self._tmx.read()
        entries = [entry for _, entry in read_corpus([self._path], self._languages, None)]
        if ending_of(self._path) == ".po":
            return entries
        # Tools start an XLIFF target as a copy of its source, and many give that no state.
        return [e._replace(skipped=UNTRANSLATED) if e.target == e.source else e for e in entries]

    def record(self, entries: list[Entry], *, is_old: bool, is_whole: bool) -> int:
        """Put newly confirmed pairs in the journal, and count them.

        A file that `is_old` was there before the server. It is known once it `is_whole`.
        """
        before = self._journal.digests(self._path)
        usual = Origin.FOUND if is_old and _KNOWN_FILE not in before else Origin.WRITTEN
        general = {e.source for e in entries if not (e.is_local or e.skipped)}
        targets: dict[bytes, set[bytes]] = defaultdict(set)
        if is_whole:
            targets[_KNOWN_FILE] = set()
        confirmed: dict[bytes, Waiting] = {}
        for entry in sorted(entries, key=lambda entry: entry.date):
            key = _digest(repr((entry.source, entry.context, entry.form, entry.singular)))
            if not (entry.source.strip() and entry.target.strip()):
                if key in before:
                    targets.setdefault(key, set())
                continue
            targets[key].add(target := _DRAFT if entry.skipped else _digest(entry.target))
            old = before.get(key, b"")
            # No client sends a context, so an exception for one place would replace the rule.
            is_exception = entry.is_local and entry.source in general
            if not (entry.skipped or is_exception or target in old):
                origin = Origin.REVIEWED if _DRAFT in old else usual
                place = f"{self._path}, line {entry.line}".encode(errors="replace").decode()
                confirmed[key] = Waiting(entry.segment(), entry.target, origin, place)
        now = {key: b"".join(sorted(digests)) for key, digests in targets.items()}
        if changed := {key: value for key, value in now.items() if before.get(key) != value}:
            self._journal.add_from(self._path, changed, confirmed.values())
        return len(confirmed)


def _digest(text: str) -> bytes:
    return blake2b(text.encode(errors="replace"), digest_size=_SIZE).digest()
