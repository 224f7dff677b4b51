"""Joining the translations of a line's sentences into one `Translation`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from ebmt_tsc.decoding.background import credited
from ebmt_tsc.decoding.confidence import confidence
from ebmt_tsc.decoding.polishing.polish import polished
from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.decoding.rendition import Rendition, concatenated
from ebmt_tsc.decoding.searching import Decoder, search
from ebmt_tsc.decoding.writing import capitalised, gap_between, written
from ebmt_tsc.lexicon.inference import bases_in
from ebmt_tsc.result import Method, Step, Translation, Word
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.tokenise import matching_key

_BY_THE_WORD_TABLE = Method.DICTIONARY, Method.INFERRED, Method.LEAF


class Written(NamedTuple):
    """The translation of a sentence or of several, in words and as text."""

    rendition: Rendition
    text: str


def write(model: Model, found: Rendition, source: Sequence[str], text: str) -> Written:
    """Write the translation of the words `source`, read from `text`, as the memory would."""
    found = polished(model, found, source, text)
    return Written(found, written(model, found, source, text))


def assemble(
    model: Model, source: Sequence[str], passages: Sequence[Written], explained: bool
) -> Translation:
    """Unless the result is to be `explained`, it goes without its examples and its confidence.

    It then lists its words only if an adviser wrote some, which a filled file must name.
    """
    whole = concatenated([passage.rendition for passage in passages])
    text = "".join(passage.text for passage in passages[:1]) + "".join(
        gap_between(model, before.rendition, after.rendition) + after.text
        for before, after in pairwise(passages)
    )
    listed = (
        whole.words if explained or any(s.method is Method.ADVISED for s in whole.steps) else ()
    )
    words = tuple([Word(w.text, w.sources, w.step, w.is_boundary_word) for w in listed])
    steps = _steps(model, source, whole, explained)
    sureness = confidence(steps, words) if explained else 0.0
    return Translation(text, whole.score, tuple(source), words, tuple(steps), sureness)


def engine_translation(model: Model, decoder: Decoder, line: Line) -> Translation:
    """Return what an engine makes of a line by itself: with no memory, corrections or checks."""
    own = [capitalised(model, search(decoder, tree)[0], tree.words()) for tree in line.trees]
    whole, source = concatenated(own), line.words()
    return assemble(model, source, [write(model, whole, source, line.text)], True)


def _steps(model: Model, source: Sequence[str], whole: Rendition, explained: bool) -> list[Step]:
    stored = model.store.origins.example
    steps = [
        Step(
            part.method,
            part.category,
            part.start,
            part.end,
            parent,
            (stored(part.example) if explained else None)
            if isinstance(part.example, int)
            else part.example,
            part.scores or {},
            tuple(map(stored, part.other_examples)) if explained else (),
            part.matched,
            part.rule,
        )
        for part, parent in zip(whole.steps, whole.parents, strict=True)
    ]
    for word in whole.words if explained else ():
        step = steps[word.step]
        if step.method in _BY_THE_WORD_TABLE and not step.other_examples:
            keys = bases_in(step.rule) or [matching_key(source[step.start])]
            each = (model.store.linking(k, t) for k in keys for t in (word.text, word.text.lower()))
            found = next(filter(None, each), [])
            steps[word.step] = replace(step, other_examples=tuple(map(stored, found)))
            if not found:
                steps[word.step] = credited(model, step, keys, word.text)
    return steps
