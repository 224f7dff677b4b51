"""A variable, tag or piece of code that is lost, added or out of order."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.markup.placeholders import (
    find_placeholders,
    keeps_its_order,
    kind_of,
    ordered_slots,
    without_placeholders,
)
from ebmt_tsc.markup.syntaxes.strftime import is_date_field, is_date_pattern
from ebmt_tsc.markup.table import hinted
from ebmt_tsc.result import Doubt

_NUMBERED = re.compile(r"%([0-9]+)\$(.*)")
_ADDRESS = re.compile(r"(?:(?:https?|ftp)://|www\.)[^>)\]\"%{]*")
_ENTITY = re.compile(r"&.*|%%|\\.")


def check_slots(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """Yield what `slot_faults` finds."""
    return iter(slot_doubts(subject.source, subject.target))


def slot_doubts(source: str, target: str) -> list[Doubt]:
    """Return what `slot_faults` finds, as warnings."""
    return [Doubt("slot", fault) for fault in slot_faults(source, target)]


def slot_faults(source: str, target: str) -> list[str]:
    """A translator may number `%s`, repeat a named variable, add code or emphasis, and change an
    address or the pattern of a date.
    """
    if not (syntaxes := hinted(source)) and not hinted(target):
        return []
    for syntax in syntaxes:
        if syntax.faults and (faults := syntax.faults(source, target)) is not None:
            return faults
    ours, theirs = _slots(source), _slots(target)
    if theirs and not ours:  # Turkish writes 50% as %50
        theirs = [s for s in theirs if not re.search(rf"\b{re.escape(s[1:])}[0-9.,]*\s?%", source)]
    faults = [] if ours == theirs else _differences(ours, theirs)
    if not faults and ours and _pairs_in(target) < _pairs_in(source):
        faults.append("a pair of tags is in the wrong order")
    if _has_an_empty_pair(target) and not _has_an_empty_pair(source):
        faults.append("a pair of tags encloses nothing")
    for sign in sorted({slot[0] for slot in ours}.intersection("%<{")):
        if without_placeholders(target).count(sign) > without_placeholders(source).count(sign):
            faults.append(f"a program would take the translation's “{sign}” for markup")
    return faults


def _differences(ours: list[str], theirs: list[str]) -> list[str]:
    if any(map(is_date_pattern, ours)) and any(map(is_date_field, theirs)):
        ours, theirs = ([s for s in side if not is_date_field(s)] for side in (ours, theirs))
    if any(map(keeps_its_order, ours)) and not any(map(_NUMBERED.fullmatch, ours)):
        theirs = _without_numbers(theirs)
    lost = [
        slot
        for slot in Counter(ours) - Counter(theirs)
        if keeps_its_order(slot) or not kind_of(slot) or slot not in theirs
    ]
    new = [
        slot
        for slot in Counter(theirs) - Counter(ours)
        if keeps_its_order(slot) or (slot not in ours and kind_of(slot) == "variable")
    ]
    faults = [f"the translation lacks {quoted([slot.strip()])}" for slot in lost]
    faults += [f"the translation has {quoted([slot])} more often than the source" for slot in new]
    orders = [[own for slot in side for own in ordered_slots(slot)] for side in (ours, theirs)]
    if not faults and orders[0] != orders[1]:
        faults.append(f"a program fills {quoted(orders[0])} in that order")
    return faults


def _slots(text: str) -> list[str]:
    """One emphasised word may be translated, so it counts as its two marks."""
    slots = []
    for found in find_placeholders(text):
        if (kind := kind_of(found.text)) == "emphasis":
            slots += ["*" if found.text[0] == "*" else "__"] * 2
        elif kind not in ("number", "newline") and not _ENTITY.fullmatch(found.text):
            slots.append(_ADDRESS.sub("an address", found.text))
    return slots


def _pairs_in(text: str) -> int:
    return sum(slot.partner is not None and slot.text[0] == "<" for slot in find_placeholders(text))


def _has_an_empty_pair(text: str) -> bool:
    return any(
        one.partner == other.start and not text[one.end : other.start].strip(" \n\t,.;:，。、")
        for one, other in pairwise(find_placeholders(text))
    )


def _without_numbers(slots: list[str]) -> list[str]:
    numbered = sorted({(int(m[1]), f"%{m[2]}") for m in map(_NUMBERED.fullmatch, slots) if m})
    return [slot for slot in slots if not _NUMBERED.fullmatch(slot)] + [s for _, s in numbered]
