"""Spreadsheets: CSV, TSV and XLSX."""

from __future__ import annotations

import csv
import io
import logging
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.text.encodings import MAX_FILE_BYTES, read_bytes, read_text
from ebmt_tsc.text.languages import best_labels
from ebmt_tsc.text.lines import MAX_LINE

RAGGED = "with more cells than the other rows"

_log = logging.getLogger(__name__)
_Rows = Sequence[tuple[int, list[str]]]
_HEADER_ROWS = 10
_SOURCE = re.compile(
    r"(source|src|original|msgid|term|原文|术语)( ?(text|segment|string|term))?( ?\(.*\))?",
    re.IGNORECASE,
)
_TARGET = re.compile(
    r"(target|tgt|trg|translation|msgstr|译文)( ?(text|segment|string|term))?( ?\(.*\))?",
    re.IGNORECASE,
)
_NOT_TEXT = re.compile(r"[\W\d]*|[A-Za-z]{0,4}[-_]?\d+|\w+([._]\w+)+", re.ASCII)


def read_delimited(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield the pairs of a file with tabs, commas, semicolons or bars between its columns."""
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
    return _entries(rows, languages, str(path))


def read_xlsx(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield the pairs of every sheet. Formulas give their last computed values."""
    import openpyxl

    data = io.BytesIO(read_bytes(path))
    try:
        if sum(member.file_size for member in zipfile.ZipFile(data).infolist()) > MAX_FILE_BYTES:
            raise ValueError(f"it unpacks to over {MAX_FILE_BYTES >> 20} MB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(data, read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()
                sheets[sheet.title] = [
                    (n, ["" if cell is None else str(cell).replace("_x000D_", "") for cell in row])
                    for n, row in enumerate(sheet.iter_rows(values_only=True), 1)
                ]
    except Exception as error:
        raise EbmtError.at(path, None, f"is not a readable XLSX workbook ({error})") from None
    for title, rows in sheets.items():
        yield from _entries(rows, languages, f"{path}, sheet {title}")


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


def _entries(rows: _Rows, languages: Languages, name: str) -> Iterator[Entry]:
    """Take the columns that a header names, or else the first two that hold text."""
    rows = [(line, row) for line, row in rows if any(map(str.strip, row))]
    for place, (_, row) in enumerate(rows[:_HEADER_ROWS]):
        if columns := _named_columns([cell.strip() for cell in row], languages):
            rows, width = rows[place + 1 :], len(row)
            break
    else:
        width = Counter(len(row) for _, row in rows).most_common(1)[0][0] if rows else 0
        texts = Counter(n for _, row in rows for n, cell in enumerate(row) if not _is_label(cell))
        textual = sorted(n for n, count in texts.items() if 3 * count > max(texts.values()))
        columns = (textual[0], textual[1]) if len(textual) > 1 else (0, 1)
        width = max(width, columns[1] + 1)
        if len(textual) > 2:
            _log.warning(
                "%s: no header names the languages; using columns %d and %d",
                name,
                *(n + 1 for n in columns),
            )
    for line, row in rows:
        source, target = (row[n] if n < len(row) else "" for n in columns)
        yield Entry(
            line,
            source,
            target,
            RAGGED * any(map(str.strip, row[width:])),
        )


def _is_label(cell: str) -> bool:
    """Return whether a cell is empty, a number or a key, and so says nothing of its column."""
    return cell.isascii() and len(cell) < 100 and bool(_NOT_TEXT.fullmatch(cell.strip()))


def _named_columns(cells: list[str], languages: Languages) -> tuple[int, int] | None:
    short = [cell for cell in cells if len(cell) < 40 and len(cell.split()) <= 3]
    sources = best_labels(short, *languages) or list(filter(_SOURCE.fullmatch, short))
    targets = best_labels(short, *languages[::-1]) or list(filter(_TARGET.fullmatch, short))
    targets = [cell for cell in targets if cell not in sources[:1]]
    return (cells.index(sources[0]), cells.index(targets[0])) if sources and targets else None
