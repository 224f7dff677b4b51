"""Taking a message apart into plain sentences with slots."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from ebmt_tsc.markup.syntax import Message, Pair, Setting, Syntax
from ebmt_tsc.markup.table import hinted, syntaxes
from ebmt_tsc.segment import Segment

_MANY = 100


def take_apart(segment: Segment, setting: Setting) -> Message | None:
    """Return a message's parts; or None if it can be translated as it is."""
    return _taken_apart(segment, setting, list(syntaxes()))


def plain_pairs(pair: Pair, setting: Setting) -> Sequence[Pair]:
    """Return what a stored pair teaches: its branches, without their keys and list marks."""
    pairs = [pair]
    for syntax in hinted(pair.source):
        if cut := syntax.take_pair_apart:
            pairs = [part for whole in pairs for part in cut(whole, setting) or [whole]]
    return pairs


def as_one_example(pair: Pair, setting: Setting) -> Pair:
    """Return what a correction teaches as one pair, with a line for each different branch."""
    lines: dict[str, str] = {}
    for source, target, form, _ in plain_pairs(pair, setting):
        if source not in lines or (form and form.takes(_MANY)):
            lines[source] = target
    return Pair("\n".join(lines), "\n".join(lines.values())) if lines else pair


def _taken_apart(segment: Segment, setting: Setting, left: Sequence[Syntax]) -> Message | None:
    """Each syntax has one turn, and works on the parts that those before it made."""
    for syntax in hinted(segment.text):
        if syntax.take_apart and syntax in left and (outer := syntax.take_apart(segment, setting)):
            later = left[left.index(syntax) + 1 :]
            inner = [
                _taken_apart(part, setting, later) or Message([part], "".join)
                for part in outer.parts
            ]
            return _nested(outer, inner)
    return None


def _nested(outer: Message, inner: Sequence[Message]) -> Message:
    def join(translations: Sequence[str]) -> str:
        waiting = iter(translations)
        return outer.join([each.join(list(islice(waiting, len(each.parts)))) for each in inner])

    originals = {new: old for each in (outer, *inner) for new, old in each.originals.items()}
    return Message([part for each in inner for part in each.parts], join, originals)
