"""Emphasis in Markdown and reStructuredText: `*a*`, `**a**`, `_a_`, `__a__` and `~~a~~`.

Manuals of programs write a parameter as `*name*`, and do not translate it. So one word between
single stars is a slot, which becomes a pair unless the memory shows that it is copied.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from ebmt_tsc.markup.placeholders import find_placeholders, kind_of
from ebmt_tsc.markup.stand_ins import StandIns, replaced
from ebmt_tsc.markup.syntax import Mark, Message, Setting, Syntax
from ebmt_tsc.segment import Segment

_LETTER = "A-Za-z0-9À-ԯ"
_IN_A_WORD = re.compile(f"[{_LETTER}]")
_ONE_WORD = rf"(?<![{_LETTER}*\\])\*[A-Za-z_][A-Za-z0-9_]{{0,60}}\*(?![{_LETTER}*])"
_SPECIAL_NAME = rf"(?<![{_LETTER}_])__[a-z][a-z0-9_]{{0,60}}__(?![{_LETTER}_])"
_IDENTIFIER = re.compile(r"[_0-9]|[a-z][A-Z]|^.$")
_FEWEST = 3
"""So many copied words show a habit."""


def _read_mark(match: re.Match[str]) -> Mark:
    before = match.string[max(match.start() - 1, 0) : match.start()] or " "
    after = match.string[match.end() : match.end() + 1] or " "
    opens = not (after.isspace() or _IN_A_WORD.match(before))
    return Mark(match[0], opens, not (before.isspace() or _IN_A_WORD.match(after)))


def _count_copies(star: str, pairs: Iterable[tuple[str, str]]) -> Counter[str]:
    """Return how much more often each word is copied than not; under "", any word."""
    lead: Counter[str] = Counter()
    for source, target in pairs:
        for word in re.findall(_ONE_WORD, source):
            lead[word] += 1 if word in target else -1
    lead[""] = sum(1 if count > 0 else -1 for count in lead.values())
    return lead


def _is_copied(slot: str, segment: Segment, setting: Setting) -> bool:
    if slot[0] == "_":
        return "markdown" not in segment.syntax
    lead = setting.habit(_count_copies, "*")
    if lead[slot]:
        return lead[slot] > 0
    return lead[""] >= _FEWEST or bool(_IDENTIFIER.search(slot[1:-1]))


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    stand_ins, changes = StandIns(segment.text), []
    for start, end, slot, _ in find_placeholders(segment.text):
        if kind_of(slot) == "emphasis" and not _is_copied(slot, segment, setting):
            mark = "*" if slot[0] == "*" else "__"
            opening, closing = stand_ins.pair(mark, mark)
            changes.append((start, end, f"{opening}{slot[len(mark) : -len(mark)]}{closing}"))
    if not changes:
        return None
    part = segment._replace(text=replaced(segment.text, changes))
    return Message([part], lambda done: stand_ins.restored(done[0]), stand_ins.originals)


SYNTAX = Syntax(
    "[*_~]",
    {"emphasis": f"{_ONE_WORD}|{_SPECIAL_NAME}"},
    marks=r"\*+|_+|~~+",
    read_mark=_read_mark,
    take_apart=_take_apart,
)
