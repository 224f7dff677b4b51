"""A number that has changed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.markup.placeholders import kind_of, split_at_placeholders
from ebmt_tsc.result import Doubt
from ebmt_tsc.text.scripts import units
from ebmt_tsc.text.tokenise import matching_key

_NUMBER = re.compile(
    r"\d{1,3}(?:([,. \u00a0\u202f'’٬])\d{3})(?:\1\d{3})*(?!\d)(?:[.,٫]\d+)?|\d+(?:[.,٫]\d+)?"
)
_SIGN = re.compile(r"[^0-9A-Za-zÀ-ԯ_)\]}>%.-][-−]$")
_SPELT_OUT_UP_TO = 12


def check_numbers(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """Any format and any script's digits will do, and a small number may be written in words."""
    ours, theirs = _numbers(subject.source), _numbers(subject.target)
    if not (ours or theirs):
        return
    usual = {t for w in subject.words for t in evidence.glosses.of(matching_key(w)).translations}
    lost = [text for text, values in ours if not any(values & other for _, other in theirs)]
    new = [
        text
        for text, values in theirs
        if text not in usual and not any(values & other for _, other in ours)
    ]
    if lost and new:
        yield Doubt("number", f"the source has {quoted(lost)}, but the translation {quoted(new)}")
    elif large := [text for text in lost if not (_is_small(text) and _has_room(subject, evidence))]:
        yield Doubt("number", f"the translation lacks {quoted(large)}")
    elif large := [text for text in new if subject.unlinked is not None or not _is_small(text)]:
        yield Doubt("number", f"the source does not have {quoted(large)}")


def _has_room(subject: Subject, evidence: Evidence) -> bool:
    """Return whether the translation has a word to spare, which could be a number spelt out."""
    content = sum(evidence.glosses.is_content(word.lower()) for word in subject.words)
    return content < sum(len(units(word)) for word in subject.target.split())


def _is_small(text: str) -> bool:
    return len(text) < 3 and text.isdecimal() and int(text) <= _SPELT_OUT_UP_TO


def _numbers(text: str) -> list[tuple[str, set[str]]]:
    """Return each number with the values that it can have; `1,234` has two. `%50` is Turkish."""
    if not any(map(str.isdecimal, text)):
        return []
    plain = "".join(
        piece + (slot.text if slot and kind_of(slot.text.removeprefix("%")) == "number" else " ")
        for piece, slot in split_at_placeholders(text)
    )
    found = []
    for match in _NUMBER.finditer(plain):
        runs = [
            "".join(str(unicodedata.decimal(c)) for c in r) for r in re.findall(r"\d+", match[0])
        ]
        values = {_value("".join(runs[:-1]), runs[-1])} if len(runs) > 1 else set()
        if len(runs) == 1 or (match[1] and len(runs[-1]) == 3):
            values.add(_value("".join(runs), ""))
        sign = _SIGN.search(plain[max(0, match.start() - 2) : match.start()].rjust(2))
        found.append(("-" * bool(sign) + match[0], {"-" * bool(sign) + value for value in values}))
    return found


def _value(whole: str, fraction: str) -> str:
    return f"{whole.lstrip('0')}.{fraction if len(fraction) == 3 else fraction.rstrip('0')}"
