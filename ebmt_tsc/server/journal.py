"""The server's state on disk: corrections not yet learnt, and what watched files held."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from enum import IntEnum
from pathlib import Path
from typing import Any, NamedTuple

from ebmt_tsc.learning.stored.database import StorageError
from ebmt_tsc.segment import PluralForm, Segment

JOURNAL = "server.sqlite"

_PATIENCE = 60.0
_SCHEMA = """
PRAGMA trusted_schema = OFF;
CREATE TABLE IF NOT EXISTS corrections (
    id INTEGER PRIMARY KEY AUTOINCREMENT, segment TEXT NOT NULL UNIQUE, target TEXT NOT NULL,
    origin INTEGER NOT NULL, place TEXT NOT NULL);
CREATE INDEX IF NOT EXISTS by_urgency ON corrections (origin, id DESC);
CREATE TABLE IF NOT EXISTS files (
    file BLOB, segment BLOB, targets BLOB NOT NULL, PRIMARY KEY (file, segment)) WITHOUT ROWID;
"""


class Origin(IntEnum):
    """How a correction came, the most urgent first."""

    REQUEST = 0
    REVIEWED = 1
    """A watched file had the segment as a draft, and now has it confirmed."""
    WRITTEN = 2
    """It appeared in a watched file, perhaps as our own draft with no mark of that."""
    FOUND = 3
    """It was already in a file when that was first watched, and may be of any age."""


class Waiting(NamedTuple):
    """A correction that is yet to be learnt. `place` is its file and line, if it has them."""

    segment: Segment
    target: str
    origin: Origin = Origin.REQUEST
    place: str = ""
    number: int = 0


class Journal:
    """A file in the model's folder, made at the first write. Any thread may use it."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / JOURNAL

    def add(self, corrections: Iterable[Waiting]) -> list[Waiting]:
        """Record corrections, each in place of an earlier one of its segment, and number them."""
        with self._transaction() as connection:
            return [c._replace(number=_insert(connection, c)) for c in corrections]

    def add_from(
        self, file: Path, digests: Mapping[bytes, bytes], corrections: Iterable[Waiting]
    ) -> None:
        """Record a watched file's changed segments and their corrections: both or neither."""
        with self._transaction() as connection:
            sql = "INSERT OR REPLACE INTO files VALUES (?, ?, ?)"
            connection.executemany(sql, ((bytes(file), *pair) for pair in digests.items()))
            for correction in corrections:
                _insert(connection, correction)

    def digests(self, file: Path) -> dict[bytes, bytes]:
        """Return what `add_from` has recorded of a file."""
        return dict(self._select("SELECT segment, targets FROM files WHERE file = ?", bytes(file)))

    def remove(self, corrections: Iterable[Waiting]) -> None:
        """Forget corrections that have been learnt or refused."""
        with self._transaction() as connection:
            sql = "DELETE FROM corrections WHERE id = ?"
            connection.executemany(sql, [(c.number,) for c in corrections])

    def holds(self, correction: Waiting) -> bool:
        """Return whether a correction is still waiting, and no later one has taken its place."""
        return bool(self._select("SELECT 1 FROM corrections WHERE id = ?", correction.number))

    def waiting(self, origins: tuple[Origin, Origin], limit: int = -1) -> list[Waiting]:
        """Return the corrections in a range of origins: the most urgent, then the newest, first."""
        sql = "SELECT * FROM corrections WHERE origin BETWEEN ? AND ? ORDER BY origin, id DESC"
        rows = self._select(f"{sql} LIMIT ?", *origins, limit)
        try:
            return [Waiting(_segment(s), t, Origin(o), place, n) for n, s, t, o, place in rows]
        except (ValueError, TypeError) as error:
            raise StorageError.at(self.path, None, f"is damaged ({error}); move it away") from None

    def _select(self, sql: str, *values: object) -> list[Any]:
        if not self.path.exists():
            return []
        with self._transaction() as connection:
            return connection.execute(sql, values).fetchall()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            with closing(sqlite3.connect(self.path, timeout=_PATIENCE)) as connection:
                connection.executescript(_SCHEMA)
                with connection:
                    yield connection
        except sqlite3.Error as error:
            remedy = "; move it away" * (not isinstance(error, sqlite3.OperationalError))
            raise StorageError.at(self.path, None, f"cannot be used ({error}){remedy}") from None


def _insert(connection: sqlite3.Connection, correction: Waiting) -> int:
    segment, target, origin, place, _ = correction
    conflict = "IGNORE" if origin is Origin.FOUND else "REPLACE"
    sql = f"INSERT OR {conflict} INTO corrections VALUES (NULL, ?, ?, ?, ?)"
    return connection.execute(sql, (json.dumps(segment), target, origin, place)).lastrowid or 0


def _segment(stored: str) -> Segment:
    text, context, form, singular, syntax = json.loads(stored)
    return Segment(text, context, form and PluralForm(*form), singular, tuple(syntax))
