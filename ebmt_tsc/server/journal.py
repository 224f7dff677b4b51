"""What the server must still know after a restart."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ebmt_tsc.learning.stored.database import StorageError

JOURNAL = "server.sqlite"

_PATIENCE = 60.0
_SCHEMA = """
PRAGMA trusted_schema = OFF;
CREATE TABLE IF NOT EXISTS waiting (
    id INTEGER PRIMARY KEY AUTOINCREMENT, source TEXT NOT NULL UNIQUE, target TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS seen (
    file BLOB, segment BLOB, target BLOB, UNIQUE (file, segment, target));
"""


class Journal:
    """A file in the model's folder, made at the first write. Any thread may use it."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / JOURNAL

    def add_waiting(self, pairs: Iterable[tuple[str, str]]) -> list[int]:
        """Record corrections, each in place of an earlier one of its source, and number them."""
        with self._transaction() as connection:
            sql = "INSERT OR REPLACE INTO waiting VALUES (NULL, ?, ?)"
            return [connection.execute(sql, pair).lastrowid or 0 for pair in pairs]

    def remove_waiting(self, number: int) -> None:
        """Forget a correction that has been learnt or refused."""
        with self._transaction() as connection:
            connection.execute("DELETE FROM waiting WHERE id = ?", (number,))

    def waiting(self) -> list[tuple[int, str, str]]:
        """Return each waiting correction's number, source and target, the oldest first."""
        if not self.path.exists():
            return []
        with self._transaction() as connection:
            return connection.execute("SELECT * FROM waiting ORDER BY id").fetchall()

    def add_seen(self, rows: Iterable[tuple[Path, bytes, bytes]]) -> None:
        """Record that watched files' pairs, each as two digests, have been dealt with."""
        with self._transaction() as connection:
            sql = "INSERT OR REPLACE INTO seen VALUES (?, ?, ?)"
            connection.executemany(sql, ((bytes(file), *pair) for file, *pair in rows))

    def seen(self, file: Path) -> list[tuple[bytes, bytes]]:
        """Return the digests that were recorded for a file, the oldest first."""
        if not self.path.exists():
            return []
        with self._transaction() as connection:
            sql = "SELECT segment, target FROM seen WHERE file = ? ORDER BY rowid"
            return connection.execute(sql, (bytes(file),)).fetchall()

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
