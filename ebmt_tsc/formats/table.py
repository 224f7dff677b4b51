"""CSV and TSV."""

from __future__ import annotations

import csv
import io
import logging
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.formats.table_columns import Columns, find_header, guess_columns
from ebmt_tsc.text.encodings import read_text
from ebmt_tsc.text.lines import MAX_LINE

RAGGED = "with more cells than the other rows"

_log = logging.getLogger(__name__)
_Rows = Sequence[tuple[int, list[str]]]
MOST_COLUMNS = 1000


def read_table(
    path: Path, languages: Languages, encoding: str | None, *, has_remarks: bool = False
) -> Iterator[Entry]:
    """Yield the pairs of a file with tabs, commas, semicolons or bars between its columns.

    If it `has_remarks` and no header, the columns of text after the second are passed over.
    """
    csv.field_size_limit(MAX_LINE)
    text = read_text(path, encoding).text
    text = text if "\n" in text else text.replace("\r", "\n")
    stated = re.match(r'"?sep=(.)"?\r?\n', text)
    text = "\n" + text[stated.end() :] if stated else text
    delimiter = (
        stated[1] if stated else _delimiter(text[: 1 << 16], is_csv=".csv" in path.name.lower())
    )
    rows: _Rows
    try:
        rows = list(_quoted_rows(text, delimiter, path))
        is_quoted = not any("\t" in cell and "\n" in cell for _, row in rows for cell in row)
    except EbmtError:
        if delimiter != "\t":
            raise
        is_quoted = False
    if not is_quoted and delimiter == "\t":  # most TSV has no quoting, and its quotes are text
        rows = [(n, line.split("\t")) for n, line in enumerate(text.split("\n"), 1)]
    rows = [(line, row[:MOST_COLUMNS]) for line, row in rows if any(map(str.strip, row))]
    cells, name = [row for _, row in rows], str(path)
    columns = find_header(cells, languages, name) or guess_columns(
        cells, languages, name, has_remarks=has_remarks
    )
    if not columns and len(rows) > 2 and any(len(row) > 1 for row in cells):
        cause = f"has under two columns of text; add a header that names {' and '.join(languages)}"
        raise EbmtError.at(path, None, cause)
    return row_entries(rows, columns or Columns(0, 1), languages, name)


def _quoted_rows(text: str, delimiter: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(
        io.StringIO(text, newline="\n"),
        delimiter=delimiter,
        strict=True,
        skipinitialspace=delimiter != "\t",
    )
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as error:
        raise EbmtError.at(
            path, line, f"is not valid CSV ({error}); a quote inside a cell is written twice"
        ) from None


def _delimiter(sample: str, *, is_csv: bool) -> str:
    """Return the delimiter that gives the most rows the same number of columns."""

    def regularity(delimiter: str) -> tuple[int, int]:
        bare = re.sub(
            rf'(^|{re.escape(delimiter)}) *"(?:[^"]|"")*+"', r"\1", sample, flags=re.MULTILINE
        )
        counts = Counter(line.count(delimiter) for line in bare.split("\n") if delimiter in line)
        return max(counts.values(), default=0), -bare.count('"')

    return max("\t;,|", key=regularity) if is_csv or "\t" not in sample else "\t"


def row_entries(rows: _Rows, columns: Columns, languages: Languages, name: str) -> Iterator[Entry]:
    """Yield the pair in each numbered row, and log which columns are taken."""
    places = columns.source, columns.target
    if columns.header is None:
        width = Counter(len(row) for _, row in rows).most_common(1)[0][0] if rows else 0
        width, taken = max(width, columns.target + 1), [f"column {n + 1}" for n in places]
    else:
        header = rows[columns.header][1]
        width, taken = len(header), [f"column {n + 1} ({header[n].strip()})" for n in places]
        for line, row in rows[: columns.header]:
            if all(_cell(row, n).strip() for n in places):
                yield Entry(line, skipped="above the header")
        rows = rows[columns.header + 1 :]
    _log.info(
        "%s: took %s as %s and %s as %s", name, taken[0], languages[0], taken[1], languages[1]
    )
    for line, row in rows:
        source, target = (_cell(row, n) for n in places)
        entry = Entry(line, source, target, RAGGED * any(map(str.strip, row[width:])))
        if len(columns.codes) == 2:
            first, second = (_cell(row, n).strip() for n in columns.codes)
            entry = languages.entry((first, second), entry)
        yield entry


def _cell(row: list[str], column: int) -> str:
    return row[column] if column < len(row) else ""
