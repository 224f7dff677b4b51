"""A menu item's shortcut, after a tab or a written `\\t`. Toolkits parse it, so it is copied."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ebmt_tsc.markup.syntax import Message, Pair, Setting, Syntax
from ebmt_tsc.segment import Segment

_KEY = r"(?:[A-Z][\w.]{0,11}(?: (?:Up|Down|[0-9]))?|[^\sa-z]|[⌘⌥⇧⌃]+\w{1,6}|%s|\{\w*\})"
_SHORTCUT = re.compile(
    rf"(?:\t|\\t)(?:(?:\w{{2,12}} ?[+-] ?){{1,4}}\S{{1,12}}|{_KEY})(?:, \S{{1,20}})?\Z"
)


def _take_apart(segment: Segment, setting: Setting) -> Message | None:
    if not (shortcut := _SHORTCUT.search(segment.text, 1)):
        return None
    part = segment._replace(text=segment.text[: shortcut.start()])
    return Message([part], lambda done: done[0] + shortcut[0])


def _take_pair_apart(pair: Pair, setting: Setting) -> Sequence[Pair] | None:
    if not (shortcut := _SHORTCUT.search(pair.source, 1)):
        return None
    target = pair.target.rsplit("\t" if shortcut[0][0] == "\t" else "\\t", 1)[0]
    return pair.with_texts(pair.source[: shortcut.start()], target)


SYNTAX = Syntax(r"[\t\\]", take_apart=_take_apart, take_pair_apart=_take_pair_apart)
