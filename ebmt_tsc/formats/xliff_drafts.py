"""Writing drafts into XLIFF, with their state, match and warnings in its tool's own terms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from ebmt_tsc.formats.remarks import EXACT, LEAST_FUZZY, TOOL, remark_lines
from ebmt_tsc.formats.splicing import Edit
from ebmt_tsc.formats.xliff_units import Part, marked_segments
from ebmt_tsc.formats.xml import Element, XmlFile, escaped, tagged
from ebmt_tsc.segment import Draft

_MATCHES = "urn:oasis:names:tc:xliff:matches:2.0"
_REVIEW = "needs-review-translation"


class Filling(NamedTuple):
    """A draft, as XML, and where it goes."""

    part: Part
    markup: str
    draft: Draft


def fill_unit(file: XmlFile, fillings: list[Filling]) -> Iterator[Edit]:
    """Yield the edits that put the drafts of one unit in."""
    first = fillings[0].part
    if first.is_version_2():
        return _fill_2(file, fillings)
    return (_fill_for_tool if first.trados or first.is_memoq() else _fill_1)(file, fillings)


def _targets_1(file: XmlFile, fillings: list[Filling], state: dict[str, str]) -> Iterator[Edit]:
    """Yield the edits of a unit's target. A new one is cut into segments as the source is."""
    first, markup, _ = fillings[0]
    source, target = first.whole_source, first.whole_target
    if target and first.target and first.target is not target:
        yield file.with_attributes(target, state)
        yield from (file.with_content(p.target, markup) for p, markup, _ in fillings if p.target)
        return
    if first.source is not source:
        drafted = {part.source: markup for part, markup, _ in fillings}
        marks = (file.with_content(m, drafted.get(m, "")) for m in marked_segments(source).values())
        markup = file.spliced(marks, source.inner, source.closing)
    if target:
        yield file.with_content(target, markup, state)
    else:
        yield file.after(source, tagged(first.unit.sibling_tag("target"), markup, state))


def _fill_for_tool(file: XmlFile, fillings: list[Filling]) -> Iterator[Edit]:
    """Trados and memoQ keep states of their own, and get no element that they did not write."""
    first, drafts = fillings[0].part, [filling.draft for filling in fillings]
    is_accepted, match = all(d.is_accepted for d in drafts), min(d.match for d in drafts)
    has_state = first.whole_target and "state" in first.whole_target.attributes
    state = {"state": "translated" if is_accepted else _REVIEW} if has_state else {}
    yield from _targets_1(file, fillings, state)
    for part, _, draft in fillings:
        if part.trados:
            is_match = draft.match >= LEAST_FUZZY
            attributes = {
                "conf": "Translated" if draft.is_accepted else "Draft",
                "origin": "tm" if is_match else "mt",
                "origin-system": TOOL,
                "percent": str(min(draft.match, EXACT)) if is_match else None,
            }
            yield file.with_attributes(part.trados, attributes)
    if first.is_memoq():
        status = "PreTranslated" if match >= EXACT else "MachineTranslated"
        attributes = {
            "mq:status": "ManuallyConfirmed" if is_accepted else status,
            "mq:percent": str(match) if match >= LEAST_FUZZY else None,
        }
        yield file.with_attributes(first.unit, attributes)


def _fill_1(file: XmlFile, fillings: list[Filling]) -> Iterator[Edit]:
    first, drafts = fillings[0].part, [filling.draft for filling in fillings]
    name, match = first.unit.sibling_tag, min(draft.match for draft in drafts)
    is_whole = first.source is first.whole_source or not first.target
    is_accepted = all(d.is_accepted for d in drafts) and (is_whole or not first.is_draft())
    qualifier = "fuzzy-match" if match >= LEAST_FUZZY else "mt-suggestion"
    state = {
        "state": "translated" if is_accepted else _REVIEW,
        "state-qualifier": "exact-match" if match >= EXACT else qualifier,
    }
    yield from _targets_1(file, fillings, state)
    mids = {part.source.attributes.get("mid") for part, *_ in fillings}
    for old in first.unit.children():
        if TOOL in (old.attributes.get("from"), old.attributes.get("origin")) and (
            is_whole or old.attributes.get("mid") in mids
        ):
            yield file.without(old)
    notes = [tagged(name("note"), escaped(line), {"from": TOOL}) for line in remark_lines(drafts)]
    matches = [
        tagged(
            name("alt-trans"),
            tagged(name("target"), markup),
            {"mid": p.source.attributes.get("mid"), "match-quality": str(d.match), "origin": TOOL},
        )
        for p, markup, d in fillings
    ]
    yield file.after(first.whole_target or first.whole_source, *notes, *matches)


def _fill_2(file: XmlFile, fillings: list[Filling]) -> Iterator[Edit]:
    unit = fillings[0].part.unit
    name, taken = unit.sibling_tag, {element.attributes.get("id") for element in unit.walk()}
    fresh = (f"s{n}" for n in count(1) if f"s{n}" not in taken)
    matches, notes, references = [], [], set()
    for part, markup, draft in fillings:
        key = part.element.attributes.get("id") or next(fresh)
        detail = None if draft.is_accepted else "ebmt:needs-review"
        state = {"id": key, "state": "translated", "subState": detail}
        yield file.with_attributes(part.element, state)
        target = tagged(name("target"), markup)
        yield (
            file.with_content(part.target, markup)
            if part.target
            else file.after(part.source, target)
        )
        references.add(f"#{key}")
        matches.append(_match_2(file, part, target, draft.match, f"#{key}"))
        notes += [
            tagged(name("note"), escaped(line), {"category": f"{TOOL}:#{key}"})
            for line in remark_lines([draft])
        ]

    def is_stale(old: Element) -> bool:
        tool, _, reference = old.attributes.get("category", "").partition(":")
        return (
            old.attributes.get("origin", tool) == TOOL
            and old.attributes.get("ref", reference) in references
        )

    first_core = next(
        c for c in unit.children() if c.name in ("originalData", "segment", "ignorable")
    )
    for tag, new, place in (
        ("mtc:matches", matches, unit.children()[0]),
        (name("notes"), notes, first_core),
    ):
        if not (old := unit.child(tag.rpartition(":")[2])):
            namespace = {"xmlns:mtc": _MATCHES if new is matches else None}
            yield file.before(place, *[tagged(tag, "".join(new), namespace)] * bool(new))
        elif new or not all(map(is_stale, old.children())):
            yield from (file.without(child) for child in old.children() if is_stale(child))
            if old.children():
                yield file.after(old.children()[-1], *new)
            else:
                yield file.with_content(old, "".join(new))
        else:
            yield file.without(old)


def _match_2(file: XmlFile, part: Part, target: str, match: int, reference: str) -> str:
    """Return an element of the Translation Candidates module, which needs its own copy of data."""
    data = part.unit.child("originalData") if part.source.children() else None
    copied = "".join(file.markup(e.start, e.end) for e in (data, part.source) if e)
    attributes = {
        "xmlns:mtc": _MATCHES,
        "ref": reference,
        "origin": TOOL,
        "type": "icm" if match > EXACT else "tm" if match >= LEAST_FUZZY else "mt",
        "similarity": str(min(match, EXACT)),
    }
    return tagged("mtc:match", copied + target, attributes)
