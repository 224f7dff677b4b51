"""XLIFF 1.2 and 2."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_tsc.formats.corpus_entry import UNREVIEWED, UNTRANSLATED, Document, Entry, Languages
from ebmt_tsc.formats.inline import TaggedText
from ebmt_tsc.formats.remarks import report_warnings
from ebmt_tsc.formats.xliff_drafts import Filling, fill_unit
from ebmt_tsc.formats.xliff_units import Part, parts_of
from ebmt_tsc.formats.xml import Element, XmlFile
from ebmt_tsc.segment import Draft, Segment


def read_xliff(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each unit's pair; or, where both sides are cut into segments alike, each segment's."""
    file = XmlFile(path, encoding)
    for part in parts_of(file, path):
        if not part.target:
            yield Entry(part.element.line, skipped=UNTRANSLATED)
            continue
        ours = TaggedText(file, part.source)
        theirs = TaggedText(file, part.target, ours)
        is_copy = theirs.text == ours.text and part.is_unstarted()
        skipped = UNREVIEWED * ((part.is_draft() or is_copy) and not theirs.is_empty())
        entry = Entry(
            part.element.line, ours.text, theirs.text, skipped, part.context(), part.date()
        )
        yield languages.entry(part.labels(), entry)


def open_xliff(path: Path, languages: Languages, encoding: str | None) -> Document:
    """Return the translatable segments whose target is missing, empty or a mere copy."""
    file = XmlFile(path, encoding)
    wanted: list[tuple[Part, TaggedText]] = []
    for part in parts_of(file, path):
        languages.require(*part.labels(), path)
        text = TaggedText(file, part.source)
        if _needs_filling(file, part, text):
            wanted.append((part, text))

    def filled(drafts: Sequence[Draft | None]) -> bytes:
        units: dict[Element, list[Filling]] = defaultdict(list)
        unlabelled: dict[Element, str] = {}
        for (part, text), draft in zip(wanted, drafts, strict=True):
            if draft:
                units[part.unit].append(Filling(part, text.markup_of(draft.text), draft))
                if part.trados or part.is_memoq():
                    report_warnings(path, part.element.line, draft)
                if not part.labels()[1]:
                    unlabelled[part.holder] = part.language_attributes()[1]
        edits = [file.with_attributes(e, {a: languages.target}) for e, a in unlabelled.items()]
        return file.edited(edits + [e for unit in units.values() for e in fill_unit(file, unit)])

    return Document([Segment(text.text, part.context()) for part, text in wanted], filled)


def _needs_filling(file: XmlFile, part: Part, source: TaggedText) -> bool:
    if source.is_empty() or source.is_protected() or part.is_locked():
        return False
    if not part.target:
        return True
    target = TaggedText(file, part.target, source)
    if target.is_empty():
        return not part.target.text().strip()  # a tracked deletion is somebody's work
    return target.text.strip() == source.text.strip() and part.is_unstarted()
