"""Tabs, which part columns. A menu item's shortcut after one is copied, since toolkits parse it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from ebmt_tsc.markup.placeholders import find_placeholders, without_placeholders
from ebmt_tsc.markup.syntax import Message, Pair, Setting, Syntax
from ebmt_tsc.segment import Segment

_KEY = r"(?:[A-Z][\w.]{0,11}(?: (?:Up|Down|[0-9]))?|[^\sa-z]|[⌘⌥⇧⌃]+\w{1,6}|%s|\{\w*\})"
_SHORTCUT = re.compile(
    rf"(?:\t|\\t)(?:(?:\w{{2,12}} ?[+-] ?){{1,4}}\S{{1,12}}|{_KEY})(?:, \S{{1,20}})?\Z"
)


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    if segment.text.count("\t") > 1 or not (shortcut := _SHORTCUT.search(segment.text, 1)):
        return _columns(segment)
    part = segment._replace(text=segment.text[: shortcut.start()])
    return Message([part], lambda done: done[0] + shortcut[0])


def _columns(segment: Segment) -> Message | None:
    text = segment.text
    cuts = [tab.start() for tab in re.finditer("\t", without_placeholders(text))]
    if "\t" not in text.strip() or not cuts or any(p.opens() for p in find_placeholders(text)):
        return None
    ranges = pairwise([-1, *cuts, len(text)])
    return Message([segment._replace(text=text[a + 1 : b]) for a, b in ranges], "\t".join)


def _take_pair_apart(pair: Pair, setting: Setting) -> Sequence[Pair] | None:
    if not (shortcut := _SHORTCUT.search(pair.source, 1)):
        return None
    target = pair.target.rsplit("\t" if shortcut[0][0] == "\t" else "\\t", 1)[0]
    return pair.with_texts(pair.source[: shortcut.start()], target)


SYNTAX = Syntax(r"[\t\\]", take_apart=_take_apart, take_pair_apart=_take_pair_apart)
