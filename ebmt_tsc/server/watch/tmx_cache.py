"""Reading a large TMX file again, when few of its units have changed."""

from __future__ import annotations

import re
import tempfile
from contextlib import suppress
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.formats.tmx import read_tmx
from ebmt_tsc.text.encodings import MAX_FILE_BYTES

_START, _END = b"<tu", b"</tu>"
_UNIT = re.compile(_START + rb"(?=[\s>])")


class TmxCache:
    """Keeps each unit's entry by the unit's bytes, and parses only those that are new."""

    def __init__(self, path: Path, languages: Languages) -> None:
        self._path, self._languages = path, languages
        self._entries: dict[int, Entry] = {}

    def read(self) -> list[Entry]:
        """Return what `read_tmx` would."""
        with suppress(EbmtError, ValueError):  # the plain way then says what is wrong, if anything
            if self._path.stat().st_size <= MAX_FILE_BYTES:
                return self._read_changes(self._path.read_bytes())
        return list(read_tmx(self._path, self._languages, None))

    def _read_changes(self, data: bytes) -> list[Entry]:
        head, *parts = _UNIT.split(data)
        if not parts:
            raise ValueError("no units, or UTF-16")
        kept, line, lines, fresh = [head], 1 + head.count(b"\n"), [], []
        for part in parts:
            end = part.index(_END) + len(_END)
            lines.append((key := hash(part[:end]), line))
            line += part.count(b"\n")
            if key in self._entries:
                kept.append(part[end:])
            else:
                kept.append(_START + part)
                fresh.append(key)
        with tempfile.TemporaryDirectory() as folder:
            (changes := Path(folder, self._path.name)).write_bytes(b"".join(kept))
            found = zip(fresh, read_tmx(changes, self._languages, None), strict=True)
            known = self._entries | dict(found)
        self._entries = {key: known[key] for key, _ in lines}
        return [known[key]._replace(line=line) for key, line in lines]
