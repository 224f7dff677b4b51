"""A variable, tag or piece of code that is lost, added or out of order."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.result import Doubt
from ebmt_tsc.text.placeholders import find_placeholders, keeps_its_order, kind_of

_NUMBERED = re.compile(r"%([0-9]+)\$(.*)")
_LINK_TEXT = re.compile(r"`[^`<]+<")


def check_slots(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """Yield what `slot_faults` finds."""
    return (Doubt("slot", fault) for fault in slot_faults(subject.source, subject.target))


def slot_faults(source: str, target: str) -> list[str]:
    """A translator may number `%s`, repeat a named variable, change an address or add code."""
    ours, theirs = _slots(source), _slots(target)
    if ours == theirs:
        return []
    if any(map(keeps_its_order, ours)) and not any(map(_NUMBERED.fullmatch, ours)):
        theirs = _without_numbers(theirs)
    lost = [s for s in Counter(ours) - Counter(theirs) if keeps_its_order(s) or s not in theirs]
    new = [
        slot
        for slot in Counter(theirs) - Counter(ours)
        if keeps_its_order(slot) or (slot not in ours and kind_of(slot) == "variable")
    ]
    faults = [f"the translation lacks {quoted([slot])}" for slot in lost]
    faults += [f"the translation has {quoted([slot])} more often than the source" for slot in new]
    orders = [[s for s in side if keeps_its_order(s) and s[0] != "<"] for side in (ours, theirs)]
    if not faults and orders[0] != orders[1]:
        faults.append(f"a program fills {quoted(orders[0])} in that order")
    return faults


def _slots(text: str) -> list[str]:
    slots = (slot.text for slot in find_placeholders(text))
    return [
        "an address" if re.match(r"(https?|ftp)://|www\.", slot) else _LINK_TEXT.sub("`<", slot)
        for slot in slots
        if kind_of(slot) not in ("number", "newline") and slot[0] != "&" and slot != "%%"
    ]


def _without_numbers(slots: list[str]) -> list[str]:
    numbered = sorted({(int(m[1]), f"%{m[2]}") for m in map(_NUMBERED.fullmatch, slots) if m})
    return [slot for slot in slots if not _NUMBERED.fullmatch(slot)] + [s for _, s in numbered]
