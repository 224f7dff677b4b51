"""The segments of an XLIFF file, and what the file says about each."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.dates import date_number
from ebmt_tsc.formats.inline import is_protected
from ebmt_tsc.formats.xml import Element, XmlFile

_CONFIRMED = {
    *("Translated", "ApprovedTranslation", "ApprovedSignOff"),  # Trados
    *("ManuallyConfirmed", "Confirmed", "Reviewer1Confirmed", "Reviewer2Confirmed", "Proofread"),
}
_UNSTARTED = ("new", "initial", "needs-translation")
_UNCONFIRMED_ORIGINS = ("mt-suggestion", "leveraged-mt", "fuzzy-match", "rejected")


class Part(NamedTuple):
    """A source and its target, in an `element` that is a `trans-unit` or a version 2 `segment`.

    `unit` takes the notes, and `holder` names the languages. `whole_target` is the element's
    `target`, of which ours may be one marked segment. `trados` is that segment's `sdl:seg`.
    `whole_source` is likewise the `source` or `seg-source`.
    """

    element: Element
    unit: Element
    holder: Element
    source: Element
    target: Element | None
    whole_target: Element | None
    trados: Element | None
    whole_source: Element
    is_protected: bool = False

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
        dates = (
            stated.get("modified_on", ""),
            self.unit.attribute("lastchangedtimestamp"),
            self.holder.attributes.get("date", ""),
        )
        return next(filter(None, map(date_number, dates)), 0)

    def is_memoq(self) -> bool:
        """Return whether memoQ keeps the unit's state."""
        return "mq:status" in self.unit.attributes

    def is_draft(self) -> bool:
        """Return whether nobody has confirmed the target."""
        if status := self._tool_status():
            return status not in _CONFIRMED
        if self.unit.attributes.get("m:confirmed") == "0":  # Phrase
            return True
        state, origin = self._stated("state"), self._stated("state-qualifier")
        if not state and self.unit.attributes.get("approved") != "yes":
            return origin.startswith(_UNCONFIRMED_ORIGINS)
        return (
            state in _UNSTARTED
            or state.startswith(("needs-", "rejected", "x-rejected"))
            or "needs-review" in self._stated("subState")
        )

    def is_unstarted(self) -> bool:
        """Return whether the file says that translation has not begun, whatever the target is."""
        if self.trados and self.trados.attributes.get("origin") == "source":
            return self._tool_status() in ("Draft", "Unspecified")
        if status := self._tool_status():
            return status in ("NotStarted", "Unspecified")
        return self._stated("state") in _UNSTARTED or bool(
            self.trados and not self._stated("state")
        )

    def is_locked(self) -> bool:
        """Return whether the target must not be changed."""
        locks = (e.attribute("locked").lower() for e in (self.trados, self.unit) if e)
        return (
            self.is_protected
            or any(lock in ("true", "locked", "yes", "1") for lock in locks)
            or self._stated("state") in ("final", "signed-off")
        )

    def _stated(self, name: str) -> str:
        stated = self.element if self.is_version_2() else self.whole_target or self.element
        return stated.attributes.get(name, "")

    def _tool_status(self) -> str:
        """Return Trados's or memoQ's own word for the state, which outranks the standard's."""
        if not self.trados:
            return self.unit.attributes.get("mq:status", "")
        stated = self.trados.attributes
        return stated.get("conf") or "Unspecified" * ("origin" in stated)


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
    """Return the marked segments, unless the target is text that is not cut likewise."""
    source, target = element.child("seg-source") or element.child("source"), element.child("target")
    if not source:
        return []
    sources, targets = marked_segments(source), marked_segments(target) if target else {}
    trados = {
        seg.attributes.get("id", "").replace(" ", "_x0020_"): seg
        for definitions in element.children("seg-defs")
        for seg in definitions.children("seg")
    }
    guarded = {
        inner
        for side in filter(None, (source, target))
        for mark in filter(is_protected, side.walk())
        for inner in mark.walk()
    }
    is_blank = not (target and (target.children() or target.text().strip()))
    whole = Part(element, unit, holder, source, target, target, None, source)
    return [
        whole._replace(
            source=mark,
            target=targets.get(mid),
            trados=trados.get(mid.replace(" ", "_x0020_")),
            is_protected=mark in guarded or targets.get(mid) in guarded,
        )
        for mid, mark in sources.items()
        if mid in targets or is_blank
    ] or [whole._replace(trados=next(iter(trados.values()), None))]


def marked_segments(element: Element) -> dict[str, Element]:
    """Return the segments that an element is cut into, by their numbers."""
    marks = (e for e in element.walk() if e.name == "mrk" and e.attributes.get("mtype") == "seg")
    return {mark.attributes.get("mid", ""): mark for mark in marks}
