"""Excel workbooks."""

from __future__ import annotations

import io
import logging
import re
import warnings
import zipfile
from collections.abc import Iterator
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry, Languages, OtherLanguages
from ebmt_tsc.formats.table import MOST_COLUMNS, row_entries
from ebmt_tsc.formats.table_columns import Columns, find_header, guess_columns
from ebmt_tsc.text.encodings import MAX_FILE_BYTES, read_bytes

_log = logging.getLogger(__name__)
_ERROR = re.compile(r"#(N/A|NAME\?|(REF|VALUE|DIV/0|NUM|NULL)!)")
_ABOUT = re.compile(
    r"read[ _-]?me|notes?|instructions?|about|info(rmation)?|cover|legend|help|change ?log|说明",
    re.IGNORECASE,
)


def read_xlsx(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield the pairs of the visible sheets. Formulas give their last computed values."""
    import openpyxl

    data = io.BytesIO(read_bytes(path))
    try:
        if sum(member.file_size for member in zipfile.ZipFile(data).infolist()) > MAX_FILE_BYTES:
            raise ValueError(f"it unpacks to over {MAX_FILE_BYTES >> 20} MB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(data, read_only=True, data_only=True)
            sheets = {}
            for sheet in (s for s in book.worksheets if s.sheet_state == "visible"):
                sheet.reset_dimensions()
                cells = (
                    [_shown(c) for c in row[:MOST_COLUMNS]]
                    for row in sheet.iter_rows(values_only=True)
                )
                sheets[sheet.title] = [r for r in enumerate(cells, 1) if any(map(str.strip, r[1]))]
    except Exception as error:
        raise EbmtError.at(path, None, f"is not a readable XLSX workbook ({error})") from None
    filled = {title: rows for title, rows in sheets.items() if rows}
    chosen = _chosen_sheets(filled, languages, path)
    for title, rows in filled.items():
        if title in chosen:
            yield from row_entries(rows, chosen[title], languages, f"{path}, sheet {title}")
        else:
            _log.info(
                "%s, sheet %s: passed over; no header names %s and %s", path, title, *languages
            )


def _shown(value: object) -> str:
    text = "" if value is None else str(value).replace("_x000D_", "")
    return "" if _ERROR.fullmatch(text) else text


def _chosen_sheets(
    sheets: dict[str, list[tuple[int, list[str]]]], languages: Languages, path: Path
) -> dict[str, Columns]:
    """Take the sheets whose header names the languages; or, if none has a header, the tables."""
    cells = {title: [row for _, row in rows] for title, rows in sheets.items()}
    chosen, refusal = {}, None
    for title, rows in cells.items():
        try:
            chosen[title] = find_header(rows, languages, f"{path}, sheet {title}")
        except OtherLanguages as error:
            refusal = refusal or error
    if not any(chosen.values()):
        if refusal:
            raise refusal
        titles = [title for title in cells if not _ABOUT.fullmatch(title.strip())] or list(cells)
        chosen = {
            t: guess_columns(cells[t], languages, f"{path}, sheet {t}", has_remarks=False)
            for t in titles
        }
    return {title: columns for title, columns in chosen.items() if columns}
