"""Translating a message that markup splits into parts, such as ICU's plural branches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

from rapidfuzz.distance import Indel

from ebmt_tsc.checks.slots import slot_doubts
from ebmt_tsc.decoding.confidence import despite
from ebmt_tsc.decoding.rendition import best_combinations
from ebmt_tsc.languages.markup_setting import markup_setting
from ebmt_tsc.markup.syntax import Message, Setting
from ebmt_tsc.memory.corrections import Corrections
from ebmt_tsc.memory.lookup import Memory
from ebmt_tsc.memory.match import ALMOST
from ebmt_tsc.result import NearMatch, Step, Translation, Word
from ebmt_tsc.store.model import Model

_ENOUGH_PAIRS = 20_000


def setting_of(model: Model, memory: Memory, corrections: Corrections) -> Setting:
    """The habits are counted when a message first needs them."""

    def pairs_with(character: str) -> Iterator[tuple[str, str]]:
        corrected = (stored.example for stored in corrections.written.values())
        stored = (own.examples_with(character, _ENOUGH_PAIRS) for own in memory.table.texts)
        return ((e.source, e.target) for e in chain(corrected, *stored) if character in e.source)

    setting = markup_setting(model.text.source_lang, model.text.target_lang)
    return replace(setting, is_word=lambda w: bool(model.store.frequency(w)), pairs_with=pairs_with)


def joined_parts(
    text: str, message: Message, parts: Sequence[Sequence[Translation]], count: int
) -> list[Translation]:
    """Return up to `count` translations of a message, given the ranked ones of each part."""
    choices = [[(translation.score, translation) for translation in own] for own in parts]
    return [_joined(text, message, chosen) for _, chosen in best_combinations(choices, count)]


def _joined(text: str, message: Message, parts: Sequence[Translation]) -> Translation:
    source: list[str] = []
    words: list[Word] = []
    steps: list[Step] = []
    named = message.originals
    for part in parts:
        offset, top = len(source), len(steps)
        source += [named.get(word, word) for word in part.source_words]
        words += [
            Word(
                named.get(word.text, word.text),
                tuple([i + offset for i in word.sources]),
                word.step + top,
                word.is_boundary_word,
            )
            for word in part.words
        ]
        steps += [_moved(step, offset, top) for step in part.steps]
    target = message.join([part.text for part in parts])
    known = [doubt for part in parts for doubt in part.warnings]
    new = [] if any(doubt.kind == "slot" for doubt in known) else slot_doubts(text, target)
    return Translation(
        target,
        sum(part.score for part in parts),
        tuple(source),
        tuple(words),
        tuple(steps),
        despite(min((part.confidence for part in parts), default=0.0), new),
        min(ALMOST, min((part.match for part in parts), default=0)),
        tuple(dict.fromkeys(known + new)),
        tuple(
            _in_message(near, own.text, text)
            for part, own in zip(parts, message.parts, strict=True)
            for near in part.near_matches
        ),
    )


def _moved(step: Step, offset: int, top: int) -> Step:
    return replace(
        step,
        start=step.start + offset,
        end=step.end + offset,
        parent=None if step.parent is None else step.parent + top,
        matched=tuple([i + offset for i in step.matched]),
    )


def _in_message(near: NearMatch, part: str, text: str) -> NearMatch:
    """Find the ranges that differ again in the whole message."""
    blocks = Indel.opcodes(part, text).as_matching_blocks()
    places = {block.a + n: block.b + n for block in blocks for n in range(block.size)}
    if (start := text.find(part)) >= 0:
        places = {n: start + n for n in range(len(part))}
    found = ([places[n] for n in range(*span) if n in places] for span in near.input_ranges)
    return replace(
        near, source=text, input_ranges=tuple((own[0], own[-1] + 1) for own in found if own)
    )
