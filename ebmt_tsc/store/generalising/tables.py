"""The part of a model that holds all of these tables."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from ebmt_tsc.lexicon.sentences import Sentences
from ebmt_tsc.spool.columns import (
    computed,
    joined,
    runs,
)
from ebmt_tsc.spool.ragged import label_starts
from ebmt_tsc.spool.sorting import (
    places_in_order,
)
from ebmt_tsc.store.arrays import Floats, Ints
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.generalising.class_models import ClassModel, make_class_model
from ebmt_tsc.store.generalising.stem_scores import PieceSide, stem_scores
from ebmt_tsc.store.generalising.word_classes import COPIED, WordClasses, induce_classes
from ebmt_tsc.store.generalising.word_pairs import fit_phrases, fit_swaps
from ebmt_tsc.store.model import Model
from ebmt_tsc.store.pairs import Side
from ebmt_tsc.store.span_index import SpanIndex

GENERALISATIONS = "generalisations"

_TARGET_CLASSES, _CLASS_ORDER = 80, 5
_TAGS, _KINDS = 24, 150
_MOST_WORDS = 700_000
"""Classes are learnt from a sample of a larger corpus."""
_Tag = TypeVar("_Tag", int, Ints)
_PLAIN_CATEGORIES = frozenset({"ROOT", "X", "W", "PUNCT"})


def _nothing() -> Floats:
    return np.zeros(0, np.float32)


@dataclass(frozen=True)
class StandIns:
    """For a source with no parser: classes as tags, finer ones as kinds, and `fit_phrases`."""

    tags: WordClasses = field(default_factory=WordClasses)
    kinds: WordClasses = field(default_factory=WordClasses)
    phrases: Floats = field(default_factory=_nothing)
    tag_at: Ints = field(default_factory=lambda: np.zeros(0, np.int32))


@dataclass(frozen=True)
class Generalisations:
    """Each table makes its feature zero when it is empty, or all zeros."""

    source_scores: Floats
    """The `stem_scores` by position in the corpus."""
    target_scores: Floats
    swaps: Floats = field(default_factory=_nothing)
    classes: ClassModel = field(default_factory=ClassModel)
    stand_ins: StandIns = field(default_factory=StandIns)


def generalisations_of(model: Model) -> Generalisations:
    """Return a model's tables, or blank ones if it was built without them."""
    if model.has(GENERALISATIONS):
        return model.part(Generalisations, GENERALISATIONS)
    sides = model.store.source, model.store.target
    ours, theirs = (np.zeros(len(side.word), np.float32) for side in sides)
    return Generalisations(ours, theirs)


def is_unparsed(store: Store) -> bool:
    """Return whether the examples have the plain trees of a language without a parser."""
    return _PLAIN_CATEGORIES.issuperset(store.categories.words) and "W" in store.categories.ids


def generalise(store: Store, source_lang: str, target_lang: str) -> tuple[Store, Generalisations]:
    """Return the tables, after the store: without a parser, its spans are labelled by class."""
    source, target, words = store.source, store.target, store.target_words.words
    stand_ins, tags = StandIns(), store.spans.tag
    if is_unparsed(store):
        stand_ins = _stand_ins(store)
        tags = stand_ins.tag_at
        store = replace(store, spans=_labelled_by_class(store.spans, tags))
    ours = PieceSide(source, store.source_words.words, source_lang)
    theirs = PieceSide(target, words, target_lang)
    text = _sample(target)
    copied = {word for word in words if store.frequency(word.lower())}
    classes = induce_classes(text, words, _TARGET_CLASSES, copied)
    return store, Generalisations(
        stem_scores(ours, theirs),
        stem_scores(theirs, ours),
        fit_swaps(source, tags),
        make_class_model(text, [*classes.of_word.tolist(), classes.of_new(COPIED)], _CLASS_ORDER),
        stand_ins,
    )


def _sample(side: Side) -> Sentences:
    return Sentences(side.start, side.word).every(1 + len(side.word) // _MOST_WORDS)


def _stand_ins(store: Store) -> StandIns:
    source, words = store.source, store.source_words.words
    tags, kinds = (induce_classes(_sample(source), words, n) for n in (_TAGS, _KINDS))
    tag_at = computed(lambda some: tags.of_word[source.word[some]], len(source.word))
    return StandIns(tags, kinds, fit_phrases(source, store.target, tag_at), tag_at)


def span_label(first_tag: _Tag, is_word: _Tag) -> _Tag:
    """Return the label of a span with no parse, given the class of its first word."""
    return 2 * first_tag + is_word


def _labelled_by_class(spans: SpanIndex, tags: Ints) -> SpanIndex:
    def labelled(some: slice) -> tuple[Ints, Ints]:
        rows = spans.rows[some].copy()
        first, end = rows.T[:2]
        rows[:, 2] = span_label(tags[first], (end == first + 1).astype(np.int32))
        rows[:, 3] = tags[end - 1]
        return rows, rows[:, 2]

    rows, labels = joined(map(labelled, runs(len(spans.rows))))
    (by_label,) = places_in_order(labels)
    return replace(spans, rows=rows, label_start=label_starts(labels, 2 * _TAGS), by_label=by_label)
