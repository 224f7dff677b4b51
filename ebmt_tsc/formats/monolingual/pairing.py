"""The pairs of a monolingual file and its translation."""

from __future__ import annotations

import re
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_tsc.formats.corpus_entry import UNTRANSLATED, Entry, Languages
from ebmt_tsc.formats.monolingual.resource import Message, Resource
from ebmt_tsc.formats.monolingual.translating import Segmenter, has_words

_HEADING = re.compile(r"h[1-6]|heading.*", re.IGNORECASE)
_Pairs = Iterator[tuple[Message, Message | str]]
"""Each source with its translation, or with the reason why it has none."""


def paired_entries(
    source: Resource, target: Resource, path: Path, languages: Languages
) -> Iterator[Entry]:
    """Yield the pairs, with the source's lines. `path` is the target's."""
    labels = source.language, target.language
    if not languages.admit(*labels) and languages.admit(*labels[::-1]):
        source, target = target, source
    else:
        languages.require(*labels, path)
    ours, theirs = ([m for m in side.messages if m.text.strip()] for side in (source, target))
    segmenter = Segmenter(ours, languages.target)
    for message, other in (_by_key if any(m.key for m in ours) else _by_place)(ours, theirs):
        if not has_words(message.text):
            continue
        if isinstance(other, str):
            yield Entry(message.line, message.text, skipped=other)
            continue
        category = other.category if message.category else ""
        asked = segmenter.segment(message, category)
        text = _renumbered(other, segmenter.source(message, category)).strip()
        is_copy = text == asked.text and sum(map(str.isalpha, text.split())) > 1
        yield Entry(
            message.line,
            asked.text,
            text,
            "that only copy their source" * is_copy,
            asked.context,
            form=asked.form,
            singular=asked.singular,
            syntax=asked.syntax,
        )


def _by_key(ours: Sequence[Message], theirs: Sequence[Message]) -> _Pairs:
    """A repeated key means its last text, as it does to a program."""
    sources, targets = (defaultdict[str, dict[str, Message]](dict) for _ in range(2))
    for side, messages in ((sources, ours), (targets, theirs)):
        for message in messages:
            side[message.key][message.category] = message
    for key, forms in sources.items():
        usual = forms.get("other") or next(iter(forms.values()))
        if not targets[key]:
            yield usual, UNTRANSLATED
        for category, other in targets[key].items():
            if category in ("", "other") or usual.category:
                yield forms.get(category, usual), other


def _by_place(ours: Sequence[Message], theirs: Sequence[Message]) -> _Pairs:
    """Pair cues by their times, and paragraphs in order within sections of the same build."""
    if ours and "-->" in ours[0].place:
        timed = {message.place: message for message in theirs}
        shapes = [[message.place.split()[1] for message in side] for side in (ours, theirs)]
        if shapes[0] == shapes[1] and not any(message.place in timed for message in ours):
            yield from zip(ours, theirs, strict=True)
        else:
            yield from ((m, timed.get(m.place, "with no like cue at the same time")) for m in ours)
        return
    sections = _sections(ours), _sections(theirs)
    if len(sections[0]) != len(sections[1]):
        sections = [list(ours)], [list(theirs)]
    for own, other in zip(*sections, strict=True):
        if [m.place for m in own] == [m.place for m in other]:
            yield from zip(own, other, strict=True)
        else:
            yield from ((m, "where the two files' paragraphs do not correspond") for m in own)


def _sections(messages: Sequence[Message]) -> list[list[Message]]:
    sections: list[list[Message]] = [[]]
    for message in messages:
        if _HEADING.fullmatch(message.place):
            sections.append([])
        sections[-1].append(message)
    return sections


def _renumbered(target: Message, source: Message) -> str:
    """Give a translation's tags the numbers of their counterparts in its source."""
    if not target.tags:
        return target.text
    waiting = defaultdict[str, deque[str]](deque)
    for tag, name in source.tags.items():
        waiting[name].append(tag)
    tags = {
        tag: waiting[name].popleft() if waiting[name] else f"g{len(source.tags) + n}"
        for n, (tag, name) in enumerate(target.tags.items(), 1)
    }
    return re.sub(r"(</?)(g+[0-9]+)", lambda m: m[1] + tags.get(m[2], m[2]), target.text)
