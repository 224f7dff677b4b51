"""Translating a line with any decoder: corrections first, then terms, then the corpus."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol, TypeVar

from ebmt_tsc.decoding.assemble import assemble
from ebmt_tsc.decoding.derivation import UNGUIDED, Derivation, Guidance, Preference, TargetWord
from ebmt_tsc.decoding.enforcing import unmet
from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.result import Method, Translation
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import ROOT, Tree

_T = TypeVar("_T")


class Decoder(Protocol):
    """A search for the translations of one sentence."""

    def decode(
        self, tree: Tree, count: int = 1, guidance: Guidance = UNGUIDED
    ) -> list[tuple[float, Derivation]]:
        """Return from one to `count` scored derivations, the best first."""

    def recall(self, words: Sequence[str]) -> Derivation | None:
        """Return the stored translation of exactly these words, if it is to be used."""


class Learnt(Protocol):
    """What users have added to a model."""

    def recall(self, words: Sequence[str]) -> Derivation | None:
        """Return the correction of exactly these words."""

    def guidance(self, tree: Tree) -> Guidance:
        """Return what applies to a sentence."""


def translate_line(
    model: Model,
    decoder: Decoder,
    line: Line,
    count: int = 1,
    learnt: Learnt | None = None,
    *,
    explained: bool = True,
) -> list[Translation]:
    """Return up to `count` translations of a line that differ in their text, the best first."""
    words = line.words()
    guided = [learnt.guidance(tree) if learnt else UNGUIDED for tree in line.trees]
    enforced = [phrase for guidance in guided for phrase in guidance.enforced()]
    stored = _recall(decoder, learnt, words, enforced) if len(guided) > 1 else None
    best: list[tuple[float, tuple[Derivation, ...]]] = [(0.0, ())]
    for tree, own in zip(line.trees, guided, strict=True) if count > 1 or not stored else ():
        found = _translate_sentence(decoder, learnt, tree, own, count)
        joined = [
            (total + score, (*done, derivation))
            for rank, (total, done) in enumerate(best, 1)
            for score, derivation in found[: 2 * count // rank]
        ]
        best = sorted(joined, key=lambda entry: -entry[0])[: 2 * count]
    if stored:
        best = [(0.0, (stored,)), *_below_zero(best)]
    distinct: dict[str, Translation] = {}
    for score, derivations in best:
        translation = assemble(model, words, derivations, score, line.text, explained)
        distinct.setdefault(translation.text, translation)
        if len(distinct) == count:
            break
    return list(distinct.values())


def _recall(
    decoder: Decoder, learnt: Learnt | None, words: Sequence[str], enforced: Sequence[Preference]
) -> Derivation | None:
    if learnt and (corrected := learnt.recall(words)):
        return corrected
    stored = decoder.recall(words)
    return None if stored and enforced and unmet(enforced, stored.words()) else stored


def _translate_sentence(
    decoder: Decoder, learnt: Learnt | None, tree: Tree, guidance: Guidance, count: int
) -> list[tuple[float, Derivation]]:
    """Return more than `count` if possible, since different words can spell the same text."""
    words, enforced = tree.words(), guidance.enforced()
    stored = _recall(decoder, learnt, words, enforced)
    if stored and count == 1:
        return [(0.0, stored)]
    found = []
    if any(map(str.isalnum, "".join(words))):  # marks alone have only accidental links
        found = decoder.decode(tree, 2 * count - 1, guidance)
    if found and not found[0][1].words():  # every word may be one that often goes untranslated
        found = [e for e in decoder.decode(tree, 2 * count, guidance) if e[1].words()]
    if not found:
        copied = tuple(TargetWord(word, (n,)) for n, word in enumerate(words))
        found = [(0.0, Derivation(Method.COPY, ROOT, 0, len(words), None, copied))]
    if enforced:
        found = [(score, derivation._replace(enforced=enforced)) for score, derivation in found]
    return [(0.0, stored), *_below_zero(found)] if stored else found


def _below_zero(ranked: list[tuple[float, _T]]) -> list[tuple[float, _T]]:
    """A stored translation scores 0, and the search's best is put 1 below it."""
    return [(score - ranked[0][0] - 1, item) for score, item in ranked]
