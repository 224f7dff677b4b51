"""Which columns of a sheet hold the source and the target."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ebmt_tsc.config import primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Languages, OtherLanguages
from ebmt_tsc.formats.language_names import coded_language, names_in, names_region, own_names
from ebmt_tsc.text.languages import likeness

_HEADER_ROWS = 10
_SAMPLE_ROWS = 2000
_SPOKEN = ("de", "es", "fr", "it", "ja", "pt", "ru", "zh")
"""Headers are read in these, in English and in the two languages themselves."""
_ROLES = (
    {"source", "src", "original", "msgid", "term", "quelle", "quelltext", "origen", "原文", "术语"},
    {"target", "tgt", "trg", "translation", "msgstr", "ziel", "zieltext", "übersetzung", "cible"}
    | {"traduction", "destino", "traducción", "译文", "訳文"},
)
_FOR_TEXT = {"text", "segment", "string", "term", "sentence", "value", *_ROLES[0], *_ROLES[1]}
_FOR_REMARKS = re.compile(
    r"(comment|note|remark|status|state|context|definition|description|example|length|count|date"
    r"|author|reviewer|translator|kommentar|commentaire|statut|备注)s?"
)
_NOT_TEXT = re.compile(
    r"[\W\d]*|[A-Za-z]{0,4}[-_]?\d+|\w+([._]\w+)+|[a-z]+([A-Z][a-z]+)+|\d[\d:TZ .+-]*", re.ASCII
)


class Columns(NamedTuple):
    """Columns count from 0. `header` is a row's place, and `codes` hold each row's languages."""

    source: int
    target: int
    header: int | None = None
    codes: tuple[int, ...] = ()


class _Heading(NamedTuple):
    """What a cell says of its column. `rank` is 3 for a language's very name, 1 for a mention."""

    language: str = ""
    rank: int = 0
    role: int | None = None


def find_header(rows: Sequence[list[str]], languages: Languages, name: str) -> Columns | None:
    """Return the columns that one of the first rows names, by language or as source and target."""
    ours = [primary_language(code) for code in languages]
    names, codes = names_in([*_SPOKEN, *ours, "en"]), _code_columns(rows, ours)
    for place, row in enumerate(rows[:_HEADER_ROWS]):
        cells = {n: cell.strip() for n, cell in enumerate(row) if n not in codes and len(cell) < 60}
        headings = {n: _heading(cell, names, ours) for n, cell in cells.items()}
        sides = [_candidates(cells, headings, languages, side) for side in (0, 1)]
        above = [r for r in rows[:place] if _is_data(r, row)]
        if all(sides) and sides[0] != sides[1]:
            if above and not any(headings[side[0]].rank > 1 for side in sides):
                continue
            for side, code in zip(sides, languages, strict=True):
                if len(side) > 1:
                    listed = " and ".join(f"{n + 1} ({cells[n]})" for n in side)
                    cause = f"columns {listed} could each be {code}; rename all but one"
                    raise EbmtError.at(name, None, cause)
            is_named = any(headings[side[0]].language for side in sides)
            return Columns(sides[0][0], sides[1][0], place, () if is_named else codes)
        if not above:
            if any(sides):
                names = own_names() | names
                headings = {n: _heading(cell, names, ours) for n, cell in cells.items()}
            _refuse_others(cells, headings, languages, name)
    return None


def guess_columns(
    rows: Sequence[list[str]], languages: Languages, name: str, *, has_remarks: bool
) -> Columns | None:
    """Return the two columns of text in a sheet without a header, if it has so many."""
    ours = [primary_language(code) for code in languages]
    codes = _code_columns(rows, ours)
    texts: dict[int, list[str]] = defaultdict(list)
    for row in _sample(rows):
        for n, cell in enumerate(row):
            if n not in codes and not _is_label(cell):
                texts[n].append(cell.strip())
    most = max(map(len, texts.values()), default=0)
    found = sorted(n for n, cells in texts.items() if 3 * len(cells) > most)
    if len(found) > 2 and not has_remarks:
        varied = [n for n in found if not _is_repetitive(texts[n])]
        found = varied if len(varied) > 1 else found
        found = found[:2] + [n for n in found[2:] if 3 * len(texts[n]) > 2 * most]
        if len(found) > 2:
            raise EbmtError.at(
                name,
                None,
                f"columns {', '.join(str(n + 1) for n in found)} all hold text, so it is ambiguous"
                f" which to take; add a header row that names {' and '.join(languages)}",
            )
    if len(found) < 2:
        return None
    names = names_in([*ours, "en"])
    first = [names.get(cell.strip().casefold()) for n in found[:2] for cell in rows[0][n : n + 1]]
    if len(set(first)) > 1 and (first[0] == ours[1] or first[1] == ours[0]):
        cause = f"seems to have {ours[1]} first, but its header names only one language; name both"
        raise EbmtError.at(name, None, cause)
    return Columns(found[0], found[1], None, codes)


def _sample(rows: Sequence[list[str]]) -> Sequence[list[str]]:
    return rows[:: 1 + len(rows) // _SAMPLE_ROWS]


def _code_columns(rows: Sequence[list[str]], ours: list[str]) -> tuple[int, ...]:
    """Return the columns that hold language codes below their first cell."""
    columns: dict[int, list[str]] = defaultdict(list)
    for row in _sample(rows):
        for n, cell in enumerate(row):
            if cell.strip():
                columns[n].append(coded_language(cell) if len(cell) < 20 else "")
    bodies = {n: codes[1:] or codes for n, codes in sorted(columns.items())}
    found = [n for n, body in bodies.items() if 10 * sum(map(bool, body)) >= 9 * len(body)]
    is_plausible = len(columns) - len(found) > 1 and any({*columns[n]} & {*ours} for n in found)
    return tuple(found) if is_plausible else ()


def _heading(cell: str, names: dict[str, str], ours: list[str]) -> _Heading:
    text = re.sub(r"^(source|target)(?=text|segment|string|term)", r"\1 ", cell.casefold())
    words = re.findall(r"[^\s_:()\[\]（）/,-]+", text)
    if len(words) > 4 or any(map(_FOR_REMARKS.fullmatch, words)):
        return _Heading()
    role = next((side for side in (1, 0) if _ROLES[side].intersection(words)), None)
    outside, _, inside = (
        part.strip(" )]）") for part in re.sub(r"[\[（]", "(", text).partition("(")
    )
    if language := _language(outside, names, ours):
        return _Heading(language, 3, role)
    others = " ".join(word for word in words if word not in _FOR_TEXT)
    if language := _language(others, names, ours) or _language(others.replace(" ", "-"), {}, ours):
        return _Heading(language, 2, role)
    mentioned = {names[word] for word in words if word in names} or {coded_language(inside)} - {""}
    is_role = _FOR_TEXT.issuperset(outside.replace("_", " ").split())
    if len(mentioned) == 1:
        return _Heading(mentioned.pop(), 2 if is_role else 1, role)
    return _Heading(role=role if is_role else None)


def _language(label: str, names: dict[str, str], ours: list[str]) -> str:
    """`id` and `no` head columns of numbers far more often than Indonesian and Norwegian ones."""
    if (primary := re.split("[-_]", label)[0]) in ours and likeness(label, primary):
        return primary
    return names.get(label) or ("" if label in ("id", "no", "nr") else coded_language(label))


def _candidates(
    cells: dict[int, str], headings: dict[int, _Heading], languages: Languages, side: int
) -> list[int]:
    """Return the columns that suit one side best."""
    wanted, other = languages[side], languages[1 - side]
    ranks: dict[int, tuple[int, ...]] = {}
    for n, heading in headings.items():
        if heading.language == primary_language(wanted):
            fit, rival = (likeness(cells[n], code) for code in (wanted, other))
            if fit >= rival and (fit or not likeness(cells[n], heading.language)):
                fit += 2 * names_region(cells[n], wanted)
                plainness = heading.rank - ("(" in cells[n])
                ranks[n] = min(heading.rank, 2), fit, heading.role == side, plainness
        elif not heading.language and heading.role == side:  # of Term and Source, the first
            ranks[n] = 1, 9, -list(cells.values()).index(cells[n])
    return [n for n, rank in ranks.items() if rank == max(ranks.values())]


def _refuse_others(
    cells: dict[int, str],
    headings: dict[int, _Heading],
    languages: Languages,
    name: str,
) -> None:
    """Refuse a header for other languages. A row with one language's name twice is a pair."""
    named = {n: heading.language for n, heading in headings.items() if heading.rank > 1}
    has_role = any(h.role is not None and not h.language for h in headings.values())
    is_foreign = not {*named.values()} <= set(map(primary_language, languages))
    if len({*named.values()}) > 1 or (has_role and is_foreign):
        listed = ", ".join(cells[n] for n in named)
        cause = f"has columns for {listed}, not for {languages.source} and {languages.target}"
        raise OtherLanguages.at(name, None, cause)


def _is_data(row: list[str], header: list[str]) -> bool:
    """Return whether a row above a possible header is a pair, rather than a title or a field."""
    filled = [cell.strip() for cell in row if cell.strip()]
    width = sum(bool(cell.strip()) for cell in header)
    return len(filled) >= max(2, width - 1) and not filled[0].endswith((":", "："))


def _is_label(cell: str) -> bool:
    """Return whether a cell is empty, a number or a key, and so says nothing of its column."""
    return cell.isascii() and len(cell) < 100 and bool(_NOT_TEXT.fullmatch(cell.strip()))


def _is_repetitive(cells: list[str]) -> bool:
    """Return whether a column holds a few values over and over, as a status or a licence does."""
    return len(cells) > 1 and len({cell[:12] for cell in cells}) <= max(1, len(cells) // 4)
