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
)
from ebmt_tsc.formats.inline import Segment
from ebmt_tsc.formats.xml import Edit, Element, XmlFile, escaped
from ebmt_tsc.text.languages import best_labels

_REVIEW = '<prop type="x-state">needs-review</prop>'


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
        ours = Segment(file, source.children("seg")[0])
        theirs = Segment(file, target.children("seg")[0], ours)
        is_draft = any(file.markup(p.start, p.end) == _REVIEW for p in target.children("prop"))
        yield Entry(
            unit.line,
            ours.text,
            theirs.text,
            UNREVIEWED if is_draft else UNTRANSLATED * theirs.is_empty(),
        )


def open_tmx(path: Path, languages: Languages, encoding: str | None) -> Document:
    """Return the units that lack the target language. Filled ones get a `needs-review` property."""
    file = XmlFile(path, encoding)
    units = list(_units(file, path, languages))
    if units and not any(source for _, source, _, _ in units):
        raise EbmtError.at(path, None, f"has no {languages.source} text, only {units[0][3]}")
    label = next((_language(target) for _, _, target, _ in units if target), languages.target)
    wanted = [
        (unit, source, target, segment)
        for unit, source, target, _ in units
        if source
        and not (segment := Segment(file, source.children("seg")[0])).is_empty()
        and (not target or Segment(file, target.children("seg")[0]).is_empty())
    ]

    def filled(translations: Sequence[str]) -> bytes:
        edits: list[Edit] = []
        for (unit, source, target, segment), text in zip(wanted, translations, strict=True):
            markup = f"{_REVIEW}<seg>{segment.markup_of(text)}</seg>"
            if target:
                old = target.children("seg")[0]
                edits.append((old.start, old.end, markup))
            else:
                name = "xml:lang" if "xml:lang" in source.attributes else "lang"
                edits.append(
                    file.after(unit.children("tuv")[-1], f'<tuv {name}="{label}">{markup}</tuv>')
                )
        return file.edited(edits)

    return Document([segment.text for *_, segment in wanted], filled)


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
