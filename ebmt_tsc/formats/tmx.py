"""TMX 1.1 to 1.4b."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from importlib.metadata import version
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import (
    OTHER_LANGUAGES,
    UNREVIEWED,
    UNTRANSLATED,
    Document,
    Entry,
    Languages,
    OtherLanguages,
)
from ebmt_tsc.formats.dates import date_number
from ebmt_tsc.formats.inline import TaggedText
from ebmt_tsc.formats.remarks import adviser_lines, warning_lines
from ebmt_tsc.formats.splicing import Edit
from ebmt_tsc.formats.xml import Element, XmlFile, escaped, tagged
from ebmt_tsc.segment import Draft, Segment
from ebmt_tsc.text.languages import best_labels

_STATE, _REVIEW, _MATCH, _WARNING = "x-state", "needs-review", "x-match", "x-warning"
_ADVISER = "x-adviser"
_OMEGAT_PLACE = ("file", "path", "prev", "next")


def read_tmx(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each unit's pair."""
    file = XmlFile(path, encoding)
    for unit, source, target, found in _units(file, path, languages):
        if not (source and target):
            yield Entry(
                unit.line,
                skipped=UNTRANSLATED
                if source and len(unit.children("tuv")) == 1
                else f"{OTHER_LANGUAGES} ({found})",
            )
            continue
        ours = TaggedText(file, source.children("seg")[0])
        theirs = TaggedText(file, target.children("seg")[0], ours)
        is_draft = _properties(target).get(_STATE) == _REVIEW
        dates = (
            e.attributes.get(a, "") for a in ("changedate", "creationdate") for e in (target, unit)
        )
        yield Entry(
            unit.line,
            ours.text,
            theirs.text,
            UNREVIEWED if is_draft else UNTRANSLATED * theirs.is_empty(),
            _context(unit),
            next(filter(None, map(date_number, dates)), 0),
            is_local=not _properties(unit).keys().isdisjoint(_OMEGAT_PLACE),
        )


def open_tmx(path: Path, languages: Languages, encoding: str | None) -> Document:
    """Return the units that lack the target language. Properties record each draft's state."""
    file = XmlFile(path, encoding)
    units = list(_units(file, path, languages))
    if units and not any(source for _, source, _, _ in units):
        raise OtherLanguages.at(path, None, f"has no {languages.source} text, only {units[0][3]}")
    label = next((_language(target) for _, _, target, _ in units if target), languages.target)
    wanted = [
        (unit, source, target, segment)
        for unit, source, target, _ in units
        if source
        and not (segment := TaggedText(file, source.children("seg")[0])).is_empty()
        and (not target or TaggedText(file, target.children("seg")[0]).is_empty())
    ]

    def filled(drafts: Sequence[Draft | None]) -> bytes:
        edits: list[Edit] = []
        for (unit, source, target, segment), draft in zip(wanted, drafts, strict=True):
            if not draft:
                continue
            markup = _remarks(draft) + tagged("seg", segment.markup_of(draft.text))
            if target:
                old = target.children("seg")[0]
                edits.append((old.start, old.end, markup))
                edits += [file.without(p) for p in target.children("prop") if _is_ours(p)]
            else:
                name = "xml:lang" if "xml:lang" in source.attributes else "lang"
                variant = tagged("tuv", markup, {name: label})
                edits.append(file.after(unit.children("tuv")[-1], variant))
        return file.edited(edits)

    return Document([Segment(text.text, _context(unit)) for unit, *_, text in wanted], filled)


def format_tmx(units: Iterable[tuple[str, str, str]], languages: Languages) -> Iterator[str]:
    """Yield the lines of a TMX 1.4 file of (source, target, ISO time). Markup stays text."""
    codes = [code.replace("_", "-") for code in languages]
    yield '<?xml version="1.0" encoding="UTF-8"?>'
    yield '<tmx version="1.4">'
    yield (
        f'  <header creationtool="ebmt-tsc" creationtoolversion="{version("ebmt-tsc")}" '
        f'segtype="sentence" o-tmf="SQLite" adminlang="en" srclang="{codes[0]}" '
        'datatype="plaintext"/>'
    )
    yield "  <body>"
    for *sides, created in units:
        yield f'    <tu creationdate="{re.sub("[^0-9TZ]", "", created)}">'
        for code, text in zip(codes, sides, strict=True):
            yield f'      <tuv xml:lang="{code}"><seg>{escaped(text)}</seg></tuv>'
        yield "    </tu>"
    yield "  </body>"
    yield "</tmx>"


def _properties(element: Element) -> dict[str, str]:
    return {prop.attributes.get("type", ""): prop.text() for prop in element.children("prop")}


def _context(unit: Element) -> str:
    """Return the key, or else the file and neighbours, that OmegaT ties a translation to."""
    found = _properties(unit)
    return found.get("id") or "; ".join(f"{k}: {found[k]}" for k in _OMEGAT_PLACE if k in found)


def _is_ours(prop: Element) -> bool:
    kind = prop.attributes.get("type")
    return kind in (_MATCH, _WARNING, _ADVISER) or (kind, prop.text()) == (_STATE, _REVIEW)


def _remarks(draft: Draft) -> str:
    remarks = [] if draft.is_accepted else [(_STATE, _REVIEW)]
    remarks += [(_MATCH, str(draft.match)), *((_WARNING, line) for line in warning_lines([draft]))]
    remarks += [(_ADVISER, line) for line in adviser_lines([draft])]
    return "".join(tagged("prop", escaped(text), {"type": kind}) for kind, text in remarks)


def _language(variant: Element) -> str:
    return variant.attributes.get("xml:lang") or variant.attributes.get("lang", "")


def _units(
    file: XmlFile, path: Path, languages: Languages
) -> Iterator[tuple[Element, Element | None, Element | None, str]]:
    """Yield each unit, its best source and target variants, and the file's languages."""
    if file.root.name != "tmx":
        raise EbmtError.at(path, file.root.line, f"is not TMX: its root is <{file.root.tag}>")
    units = [unit for body in file.root.children("body") for unit in body.children("tu")]
    labels = sorted({_language(variant) for unit in units for variant in unit.children("tuv")})
    listed = ", ".join(labels[:12])
    choices = best_labels(labels, *languages), best_labels(labels, *languages[::-1])
    for unit in units:
        variants = {_language(v): v for v in reversed(unit.children("tuv")) if v.child("seg")}
        source = next((variants.pop(label) for label in choices[0] if label in variants), None)
        target = next((variants[label] for label in choices[1] if label in variants), None)
        yield unit, source, target, listed
