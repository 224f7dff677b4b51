"""The tables of `learnt.sqlite`, and the step from each earlier version of them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

VERSION = 2
_SHARED = (
    "id INTEGER PRIMARY KEY AUTOINCREMENT, source TEXT NOT NULL, target TEXT NOT NULL, "
    "created TEXT NOT NULL"
)
_TABLES = (
    f"CREATE TABLE corrections ({_SHARED}, analysis TEXT NOT NULL, context TEXT NOT NULL, "
    "form TEXT NOT NULL, singular TEXT NOT NULL, is_evened INTEGER NOT NULL, "
    "UNIQUE (source, context, form))",
    # A source has one translation and any number of forbidden ones, which repeat the target here.
    f"CREATE TABLE terms ({_SHARED}, forbidden TEXT NOT NULL, UNIQUE (source, forbidden))",
)
_ADDED_SINCE_1 = {"corrections": "'', 'null', '', 1", "terms": "''"}

COLUMNS: Mapping[int, Mapping[str, str]] = {
    1: {table: f"*, {added}" for table, added in _ADDED_SINCE_1.items()},
    VERSION: dict.fromkeys(_ADDED_SINCE_1, "*"),
}
"""What to select from a file of each version, to get the present columns."""

UPGRADES: Mapping[int, Sequence[str]] = {
    0: (*_TABLES, "CREATE TABLE languages (source TEXT NOT NULL, target TEXT NOT NULL)"),
    1: (
        *(f"ALTER TABLE {table} RENAME TO old_{table}" for table in _ADDED_SINCE_1),
        *_TABLES,
        *(
            statement
            for table, columns in COLUMNS[1].items()
            for statement in (
                f"INSERT INTO {table} SELECT {columns} FROM old_{table}",
                f"DELETE FROM sqlite_sequence WHERE name = '{table}'",
                f"UPDATE sqlite_sequence SET name = '{table}' WHERE name = 'old_{table}'",
                f"DROP TABLE old_{table}",
            )
        ),
    ),
    VERSION: (),
}
"""What brings a file of each version up to date. It runs inside the transaction of a change."""
