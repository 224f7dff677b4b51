"""The segments of an XLIFF file, and what the file says about each."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.dates import date_number
from ebmt_tsc.formats.xml import Element, XmlFile


class Part(NamedTuple):
    """A source and its target, in an `element` that is a `trans-unit` or a version 2 `segment`.

    `unit` takes the notes, and `holder` names the languages. `whole_target` is the element's
    `target`, of which ours may be one marked segment. `trados` is that segment's `sdl:seg`.
    """

    element: Element
    unit: Element
    holder: Element
    source: Element
    target: Element | None
    whole_target: Element | None
    trados: Element | None

    def is_version_2(self) -> bool:
        """Return whether this is a segment of XLIFF 2."""
        return self.element.name == "segment"

    def language_attributes(self) -> tuple[str, str]:
        """Return the attributes of `holder` that name the languages."""
        if self.is_version_2():
            return "srcLang", "trgLang"
        return "source-language", "target-language"

    def labels(self) -> tuple[str, str]:
        """Return the languages, either of which may be unstated."""
        source, target = self.language_attributes()
        return self.holder.attributes.get(source, ""), self.holder.attributes.get(target, "")

    def context(self) -> str:
        """Return the name of the resource."""
        return self.unit.attributes.get("name" if self.is_version_2() else "resname", "")

    def date(self) -> int:
        """Return when the segment, or else its file, was last changed."""
        values = self.trados.children("value") if self.trados else []
        stated = {value.attributes.get("key"): value.text() for value in values}
        dates = stated.get("modified_on", ""), self.holder.attributes.get("date", "")
        return next(filter(None, map(date_number, dates)), 0)

    def is_draft(self) -> bool:
        """Return whether nobody has confirmed the target."""
        stated = self.element if self.is_version_2() else self.whole_target or self.element
        state, detail = (stated.attributes.get(name, "") for name in ("state", "subState"))
        return state in ("new", "initial") or state.startswith("needs-") or "needs-review" in detail


def parts_of(file: XmlFile, path: Path) -> Iterator[Part]:
    """Yield the translatable segments."""

    def visit(element: Element, parent: Element, holder: Element, is_on: bool) -> Iterator[Part]:
        is_on = element.attributes.get("translate", "yes" if is_on else "no") != "no"
        if element.name in ("trans-unit", "segment"):
            if is_on:
                yield from _parts(element, parent if element.name == "segment" else element, holder)
        elif element.name in ("xliff", "file", "body", "group", "unit"):
            holder = element if "source-language" in element.attributes else holder
            for child in element.children():
                yield from visit(child, element, holder, is_on)

    if file.root.name != "xliff":
        raise EbmtError.at(path, file.root.line, f"is not XLIFF: its root is <{file.root.tag}>")
    return visit(file.root, file.root, file.root, True)


def _parts(element: Element, unit: Element, holder: Element) -> list[Part]:
    """Return the marked segments if both sides have them, or else the two sides whole."""
    source, target = element.child("seg-source") or element.child("source"), element.child("target")
    if not source:
        return []
    sources, targets = _marked_segments(source), _marked_segments(target) if target else {}
    trados = {
        seg.attributes.get("id"): seg
        for definitions in element.children("seg-defs")
        for seg in definitions.children("seg")
    }
    return [
        Part(element, unit, holder, sources[mid], targets[mid], target, trados.get(mid))
        for mid in sources
        if mid in targets
    ] or [Part(element, unit, holder, source, target, target, None)]


def _marked_segments(element: Element) -> dict[str, Element]:
    marks = (e for e in element.walk() if e.name == "mrk" and e.attributes.get("mtype") == "seg")
    return {mark.attributes.get("mid", ""): mark for mark in marks}
