"""Matching the TSCs that were learnt from corrections to a sentence."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache, partial
from itertools import groupby
from typing import NamedTuple

from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.decoding.derivation import ENFORCED, UNGUIDED, Guidance, Preference, TargetWord
from ebmt_tsc.languages.records import language
from ebmt_tsc.learning.constraints.margins import Margins, SentenceMargins
from ebmt_tsc.learning.constraints.phrases import PhraseIndex
from ebmt_tsc.learning.stored.corrections import LearntTsc, StoredCorrection, Symbols
from ebmt_tsc.lexicon.inflection import base_forms, is_another_word
from ebmt_tsc.result import Method
from ebmt_tsc.store.content_words import stands_alone
from ebmt_tsc.store.model import Model
from ebmt_tsc.store.nodes import labelled_spans
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.tokenise import literal_key, matching_key

_Labels = Callable[[], Mapping[tuple[int, int], str]]
_LEAST_MARGIN = -1.5
_NEWEST = 4
"""How many of one phrase's TSCs with gaps, and of those without, are considered."""


class _Entry(NamedTuple):
    """A TSC, indexed by its rarest run of source words, from `first` up to `end`."""

    correction: StoredCorrection
    tsc: LearntTsc
    first: int
    end: int
    frequency: int


class LearntTscs:
    """The learnt TSCs of one model."""

    def __init__(self, model: Model, checks: Checks) -> None:
        self._store, self._checks = model.store, checks
        # A word can share its lemma's translation only where the target has no endings.
        self._lemmatised = (
            model.text.source_lang if language(model.text.target_lang).is_unspaced else ""
        )
        self._forms = lru_cache(maxsize=1 << 14)(self._forms_of)
        self._index: PhraseIndex[list[_Entry]] = PhraseIndex()

    def add(self, correction: StoredCorrection) -> None:
        """Put a correction's TSCs in force."""
        for entries, entry in self._entries(correction):
            entries.append(entry)
            entries.sort(key=lambda listed: listed.correction.id)

    def remove(self, correction: StoredCorrection) -> None:
        """Undo `add`."""
        for entries, entry in self._entries(correction):
            entries.remove(entry)

    def matches(self, tree: Tree, leaves: Sequence[Tree], margins: Margins) -> Guidance:
        """Return the matches: the enforced first, then the newest, then the longest."""
        forms = [self._forms(leaf.headword, leaf.category) for leaf in leaves]
        keys = [choices[0] for choices in forms]
        labels, here = partial(_labels, tree, {}), SentenceMargins(margins, keys)
        found, bearing = [], []
        for start, end, (whole, gapped) in self._index.find(forms):
            for correction, tsc, first, last, count in whole[-_NEWEST:] + gapped[-_NEWEST:]:
                margin = here.of(correction, tsc, count)
                if margin is None or (
                    len(tsc.source) == 1 and self._is_another_use(keys[start], leaves[start], tsc)
                ):
                    continue
                run = [(i, i + 1) for i in range(start, end)]
                if len(run) != last - first:
                    run = [(start, end)] * (last - first)
                for before in _placed(tsc, tsc.source[:first][::-1], start, -1, forms, labels):
                    for after in _placed(tsc, tsc.source[last:], end, 1, forms, labels):
                        bearing.append(correction)
                        if margin > _LEAST_MARGIN:
                            spans = [*before[::-1], *run, *after]
                            found.append(_preference(correction, tsc, spans, margin))
        if not bearing:
            return UNGUIDED
        found.sort(key=lambda p: (p.margin < ENFORCED, -p.example.line, p.start - p.end))
        return Guidance(found, here.wording(bearing))

    def _is_another_use(self, key: str, leaf: Tree, tsc: LearntTsc) -> bool:
        """Return whether a word has another part of speech here, as `like` or `book` may."""
        is_alone = stands_alone(self._store, key, leaf.category)
        return not is_alone or is_another_word(key, leaf.category, tsc.labels[0])

    def _forms_of(self, word: str, tag: str) -> tuple[str, ...]:
        if (general := matching_key(word)) != (key := literal_key(word)):
            return key, general
        return (key, *base_forms(key, tag, self._lemmatised)) if self._lemmatised else (key,)

    def _entries(self, correction: StoredCorrection) -> Iterator[tuple[list[_Entry], _Entry]]:
        for tsc in correction.analysis.tscs:
            sides = (
                " ".join(s for s in side if isinstance(s, str)) for side in (tsc.source, tsc.target)
            )
            if self._checks.is_reversed(*sides) and not self._checks.is_reversed(
                correction.source, correction.target
            ):
                continue  # the negation belongs to a word outside it
            runs = []
            for is_word, run in groupby(enumerate(tsc.source), lambda s: isinstance(s[1], str)):
                places, symbols = zip(*run, strict=True)
                if is_word:
                    words = list(map(str, symbols))
                    runs.append((min(self._store.frequency(w) for w in words), places[0], words))
            count, first, words = min(runs)
            lists = self._index.entries(words)
            lists[:] = lists or [[], []]
            entry = _Entry(correction, tsc, first, first + len(words), count)
            yield lists[len(words) < len(tsc.source)], entry


def _labels(tree: Tree, known: dict[tuple[int, int], str]) -> Mapping[tuple[int, int], str]:
    """Few sentences need their spans, so they are listed at the first call."""
    if not known:
        known.update(labelled_spans(tree))
    return known


def _placed(
    tsc: LearntTsc,
    symbols: Symbols,
    edge: int,
    way: int,
    forms: Sequence[Sequence[str]],
    labels: _Labels,
) -> Iterator[list[tuple[int, int]]]:
    """Yield the spans that `symbols` can take, going from `edge` to the right or the left."""
    if not symbols:
        yield []
        return
    if isinstance(symbol := symbols[0], int):
        wanted = tsc.labels[symbol]
        spans = [s for s, label in labels().items() if label == wanted and s[way < 0] == edge]
    else:
        position = edge - (way < 0)
        fits = 0 <= position < len(forms) and symbol in forms[position]
        spans = [(position, position + 1)] * fits
    for span in spans:
        for rest in _placed(tsc, symbols[1:], span[way > 0], way, forms, labels):
            yield [span, *rest]


def _preference(
    correction: StoredCorrection, tsc: LearntTsc, spans: Sequence[tuple[int, int]], margin: float
) -> Preference:
    parts = [
        TargetWord(
            symbol, tuple(sorted({p for i, k in tsc.links if k == j for p in range(*spans[i])}))
        )
        if isinstance(symbol, str)
        else symbol
        for j, symbol in enumerate(tsc.target)
    ]
    gaps = [span for span, symbol in zip(spans, tsc.source, strict=True) if isinstance(symbol, int)]
    return Preference(
        Method.CORRECTION,
        spans[0][0],
        spans[-1][1],
        tuple(gaps),
        tuple(parts),
        correction.example(),
        margin,
    )
