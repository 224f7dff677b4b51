"""XLIFF 1.2 and 2."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import UNREVIEWED, UNTRANSLATED, Document, Entry, Languages
from ebmt_tsc.formats.inline import Segment
from ebmt_tsc.formats.xml import Edit, Element, XmlFile

_LANGUAGE_ATTRIBUTES = {
    "trans-unit": ("source-language", "target-language"),
    "segment": ("srcLang", "trgLang"),
}


class _Unit(NamedTuple):
    """A `trans-unit` of version 1 or a `segment` of version 2, and what names its languages."""

    element: Element
    source: Element
    target: Element | None
    holder: Element

    def labels(self) -> tuple[str, str]:
        source, target = _LANGUAGE_ATTRIBUTES[self.element.name]
        return self.holder.attributes.get(source, ""), self.holder.attributes.get(target, "")

    def is_draft(self) -> bool:
        stated = self.element if self.element.name == "segment" else self.target or self.element
        state, detail = (stated.attributes.get(name, "") for name in ("state", "subState"))
        return state in ("new", "initial") or state.startswith("needs-") or "needs-review" in detail


def read_xliff(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    """Yield each unit's pair; or, where both sides are cut into segments alike, each segment's."""
    file = XmlFile(path, encoding)
    for unit in _units(file, path):
        if not unit.target:
            yield Entry(unit.element.line, skipped=UNTRANSLATED)
            continue
        for source, target in _parts(unit):
            assert target
            ours = Segment(file, source)
            theirs = Segment(file, target, ours)
            skipped = UNREVIEWED * (unit.is_draft() and not theirs.is_empty())
            yield languages.entry(unit.element.line, unit.labels(), ours.text, theirs.text, skipped)


def open_xliff(path: Path, languages: Languages, encoding: str | None) -> Document:
    """Return the translatable units whose target is missing or empty. Filled ones need review."""
    file = XmlFile(path, encoding)
    wanted: list[tuple[_Unit, Element | None, Segment]] = []
    for unit in _units(file, path):
        languages.require(*unit.labels(), path)
        for source, target in _parts(unit):
            segment = Segment(file, source)
            if not segment.is_empty() and (not target or Segment(file, target).is_empty()):
                wanted.append((unit, target, segment))

    def filled(translations: Sequence[str]) -> bytes:
        edits: set[Edit] = set()
        for (unit, target, segment), text in zip(wanted, translations, strict=True):
            edits.update(_fill(file, unit, target, segment.markup_of(text), languages.target))
        return file.edited(edits)

    return Document([segment.text for *_, segment in wanted], filled)


def _fill(
    file: XmlFile, unit: _Unit, target: Element | None, markup: str, language: str
) -> Iterator[Edit]:
    def set_attributes(element: Element, attributes: dict[str, str]) -> Edit:
        return element.start, element.inner, file.start_tag(element, attributes)

    review = {"state": "needs-review-translation"}
    if not unit.labels()[1]:
        yield set_attributes(unit.holder, {_LANGUAGE_ATTRIBUTES[unit.element.name][1]: language})
    if unit.element.name == "segment":
        yield set_attributes(unit.element, {"state": "translated", "subState": "ebmt:needs-review"})
        review = {}
    elif unit.target and target is not unit.target:
        yield set_attributes(unit.target, review)
        review = {}
    if target:
        yield target.start, target.end, f"{file.start_tag(target, review)}{markup}</{target.tag}>"
    else:
        tag, state = (
            unit.source.sibling_tag("target"),
            "".join(f' {k}="{v}"' for k, v in review.items()),
        )
        yield file.after(unit.source, f"<{tag}{state}>{markup}</{tag}>")


def _parts(unit: _Unit) -> list[tuple[Element, Element | None]]:
    """Return a unit's marked segments if both sides have them, or else its two sides whole."""
    sources = _marked_segments(unit.source)
    targets = _marked_segments(unit.target) if unit.target else {}
    return [(sources[mid], targets[mid]) for mid in sources if mid in targets] or [
        (unit.source, unit.target)
    ]


def _marked_segments(element: Element) -> dict[str, Element]:
    marks = (e for e in element.walk() if e.name == "mrk" and e.attributes.get("mtype") == "seg")
    return {mark.attributes.get("mid", ""): mark for mark in marks}


def _units(file: XmlFile, path: Path) -> Iterator[_Unit]:
    def visit(element: Element, holder: Element, translatable: bool) -> Iterator[_Unit]:
        translatable = element.attributes.get("translate", "yes" if translatable else "no") != "no"
        if element.name in _LANGUAGE_ATTRIBUTES:
            source = element.child("seg-source") or element.child("source")
            if source and translatable:
                yield _Unit(element, source, element.child("target"), holder)
        elif element.name in ("xliff", "file", "body", "group", "unit"):
            holder = element if "source-language" in element.attributes else holder
            for child in element.children():
                yield from visit(child, holder, translatable)

    if file.root.name != "xliff":
        raise EbmtError.at(path, file.root.line, f"is not XLIFF: its root is <{file.root.tag}>")
    return visit(file.root, file.root, True)
