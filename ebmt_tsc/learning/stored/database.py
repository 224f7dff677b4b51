"""Corrections and terms in SQLite.

A change is on disk when its method returns. The rollback journal, unlike a write-ahead log, leaves
one file that can be copied with the model and read from a read-only folder.
"""

from __future__ import annotations

import json
import logging
import sqlite3
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

from ebmt_tsc.config import primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.languages.records import language
from ebmt_tsc.learning.stored.corrections import Analysis, StoredCorrection
from ebmt_tsc.learning.stored.schema import COLUMNS, UPGRADES, VERSION
from ebmt_tsc.result import Term
from ebmt_tsc.segment import PluralForm, Segment

DATABASE = "learnt.sqlite"
Table = Literal["corrections", "terms"]

_log = logging.getLogger(__name__)
_PATIENCE = 60.0


class Database:
    """One model folder's user data. The file is made at the first change. Numbers never recur."""

    def __init__(self, folder: Path, languages: Languages) -> None:
        self.path = folder / DATABASE
        self.languages = languages
        self._languages = tuple(map(primary_language, languages))
        self._connection: sqlite3.Connection | None = None
        self._inode = self._opened = self._writes = 0

    def version(self) -> tuple[int, ...]:
        """Return what changes whenever anyone writes; its first item, when the file is another."""
        with self._guarded("read"):
            connection = self._connect(create=False)
            theirs = connection.execute("PRAGMA data_version").fetchone()[0] if connection else 0
        return self._opened, self._writes, theirs

    def corrections(self, after: int = 0) -> list[StoredCorrection]:
        """Return the corrections whose numbers are above `after`, the oldest first."""
        try:
            return [
                StoredCorrection(
                    n, s, t, when, Analysis.from_json(text), context, _form(form), one, evened
                )
                for n, s, t, when, text, context, form, one, evened in self._rows(
                    "corrections", after
                )
            ]
        except (ValueError, LookupError, TypeError) as error:
            raise self._damaged(repr(error)) from None

    def terms(self, after: int = 0) -> list[Term]:
        """Return the terms whose numbers are above `after`, the oldest first."""
        return [Term(n, s, t, when, bool(no)) for n, s, t, when, no in self._rows("terms", after)]

    def missing(self, table: Table, numbers: Collection[int]) -> set[int]:
        """Return which of `numbers`, all that had been given out up to the last, are gone."""
        condition = f"FROM {table} WHERE id <= {max(numbers, default=0)}"
        if self._select(f"SELECT count(*) {condition}") == [(len(numbers),)]:
            return set()
        return set(numbers).difference(n for (n,) in self._select(f"SELECT id {condition}"))

    def add_correction(
        self,
        segment: Segment,
        target: str,
        analysis: Analysis,
        replaced: Sequence[StoredCorrection] = (),
    ) -> StoredCorrection:
        """Store a correction in place of any earlier one of the same segment, and of `replaced`."""
        text, context, form, singular, _ = segment
        row = text, target, (now := _now()), analysis.to_json(), context, json.dumps(form), singular
        with self._transaction() as connection:
            for correction in replaced:
                connection.execute("DELETE FROM corrections WHERE id = ?", [correction.id])
            sql = "INSERT OR REPLACE INTO corrections VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, 0)"
            number = connection.execute(sql, row).lastrowid
        return StoredCorrection(number or 0, text, target, now, analysis, context, form, singular)

    def add_terms(self, pairs: Iterable[tuple[str, str]], *, forbidden: bool = False) -> list[Term]:
        """Store all of `pairs` or none, each in place of any earlier term of the same source.

        A `forbidden` translation takes the place only of that same pair.
        """
        sql, now, added = "INSERT OR REPLACE INTO terms VALUES (NULL, ?, ?, ?, ?)", _now(), []
        with self._transaction() as connection:
            for source, target in pairs:
                connection.execute(
                    "DELETE FROM terms WHERE source = ? AND target = ?", (source, target)
                )
                number = connection.execute(
                    sql, (source, target, now, target * forbidden)
                ).lastrowid
                added.append(Term(number or 0, source, target, now, forbidden))
        return added

    def remove(self, table: Table, wanted: Sequence[int | str]) -> list[Term]:
        """Remove all of some rows or none, and return them.

        A string is a row's number or, where there is no such number, its source.
        """
        select = f"SELECT id, source, target, created FROM {table} WHERE "
        if wanted and not self.path.exists():
            raise _no_such(table, wanted[0])
        with self._transaction() as connection:
            rows: dict[int, Term] = {}
            for name in wanted:
                found = self._select(select + "id = ?", str(name)) if str(name).isdigit() else []
                if isinstance(name, str) and not found:
                    found = self._select(select + "source = ?", name)
                if not found:
                    raise _no_such(table, name)
                rows |= {row[0]: Term(*row) for row in found}
            connection.executemany(f"DELETE FROM {table} WHERE id = ?", [(n,) for n in rows])
        return list(rows.values())

    def require_languages(self) -> None:
        """Refuse a database that was made for another pair of languages."""
        for theirs in self._select("SELECT * FROM languages"):
            if list(map(language, theirs)) != list(map(language, self._languages)) and self._select(
                "SELECT id FROM corrections UNION ALL SELECT id FROM terms LIMIT 1"
            ):
                raise EbmtError.at(
                    self.path,
                    None,
                    f"holds corrections or terms from {' to '.join(theirs)}, not from "
                    f"{' to '.join(self._languages)}; use another folder, or move that file away",
                )

    def _rows(self, table: Table, after: int) -> list[Any]:
        """Read in one transaction, so that no upgrade can come between the version and the rows."""
        with self._guarded("read"):
            if not (connection := self._connect(create=False)):
                return []
            connection.execute("SAVEPOINT reading")
            try:
                if not (version := self._version(connection)):
                    return []
                sql = f"SELECT {COLUMNS[version][table]} FROM {table} WHERE id > ? ORDER BY id"
                return connection.execute(sql, [after]).fetchall()
            finally:
                connection.execute("RELEASE reading")

    def _select(self, sql: str, *values: object) -> list[Any]:
        with self._guarded("read"):
            connection = self._connect(create=False)
            if not (connection and self._version(connection)):
                return []
            return connection.execute(sql, values).fetchall()

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        with self._guarded("written"):
            connection = self._connect(create=True)
            assert connection
            connection.execute("BEGIN IMMEDIATE")
            with connection:
                for statement in UPGRADES[self._version(connection)]:
                    connection.execute(statement)
                connection.execute(f"PRAGMA user_version = {VERSION}")
                self.require_languages()
                connection.execute("DELETE FROM languages")
                connection.execute("INSERT INTO languages VALUES (?, ?)", self._languages)
                yield connection
            self._writes += 1

    def _version(self, connection: sqlite3.Connection) -> int:
        (version,) = connection.execute("PRAGMA user_version").fetchone()
        if version not in UPGRADES:
            raise EbmtError.at(
                self.path, None, f"has format {version}; upgrade ebmt-tsc to open it"
            )
        return int(version)

    def _connect(self, *, create: bool) -> sqlite3.Connection | None:
        """Follow the file if it has been removed or replaced."""
        inode = self.path.stat().st_ino if self.path.exists() else 0
        if self._connection and inode != self._inode:
            self._connection.close()
            self._connection, self._opened = None, self._opened + 1
        if not self._connection and (inode or create):
            if inode and not self.path.stat().st_size:  # a first write that failed leaves it so too
                _log.warning("%s is empty; if it held corrections or terms, restore it", self.path)
            connection = sqlite3.connect(
                self.path, timeout=_PATIENCE, isolation_level=None, check_same_thread=False
            )
            connection.execute("PRAGMA trusted_schema = OFF")
            connection.execute("PRAGMA synchronous = EXTRA")
            self._connection, self._inode = connection, self.path.stat().st_ino
            self._opened += 1
        return self._connection

    @contextmanager
    def _guarded(self, action: str) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            if getattr(error, "sqlite_errorname", "").startswith(
                ("SQLITE_CORRUPT", "SQLITE_NOTADB")
            ):
                raise self._damaged(str(error)) from None
            raise StorageError.at(self.path, None, f"cannot be {action} ({error})") from None

    def _damaged(self, detail: str) -> EbmtError:
        remedy = "restore it from a copy, or move it away to go without corrections and terms"
        return StorageError.at(self.path, None, f"is damaged ({detail}); {remedy}")


class StorageError(EbmtError):
    """The fault lies with the file or the disk, and not with what was asked."""


def _no_such(table: Table, name: int | str) -> EbmtError:
    return EbmtError(f"there is no {table[:-1]} {name}; `ebmt-tsc {table} list` shows them")


def _form(text: str) -> PluralForm | None:
    return PluralForm(*fields) if (fields := json.loads(text)) else None


def _now() -> str:
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
