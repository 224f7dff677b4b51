"""A negation that is lost or invented."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from ebmt_tsc.checks.markers import spelt
from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.languages.records import language
from ebmt_tsc.result import Doubt

KIND = "negation"
_NEGATED, _USUAL, _ITS_OWN = 0.1, 0.15, 0.3
"""Bounds on the probability of a word's translation."""


def check_negation(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """`not valid` may become `ungültig`, and `invalid` may become `nicht gültig`."""
    markers = evidence.markers()
    source, target = markers.source, markers.target
    if not (source.negations.words and target.negations.words):
        return
    ours = source.negations_in(subject.source)
    theirs = target.negations_in(_without_idioms(subject.target, evidence.text.target_lang))
    if (
        ours
        and not theirs
        and source.negations_in(_without_idioms(subject.source, evidence.text.source_lang))
    ):
        if not any(_spare_in_the_target(subject, evidence)):
            yield Doubt(KIND, "the source has a negation, but the translation seems to have none")
    elif theirs and not ours and not any(_spare_in_the_source(subject, evidence)):
        yield Doubt(KIND, "the translation seems to have a negation, but the source has none")
    elif not (ours or theirs) and (words := list(_reversed_privatives(subject, evidence))):
        yield Doubt(KIND, f"the translation seems to say the opposite of {quoted(words)}")


def _reversed_privatives(subject: Subject, evidence: Evidence) -> Iterator[str]:
    """Where `forbidden` was `nicht erlaubt`, `erlaubt` by itself says the opposite."""
    markers = evidence.markers()
    if not (privatives := markers.source.privatives_in(subject.source)):
        return
    if markers.target.privatives_in(subject.target):
        return
    edge = "" if language(evidence.text.target_lang).is_unspaced else " "
    for word in privatives:
        usual = evidence.glosses.of(word).translations
        shown = [edge + own + edge for own in usual if edge + own + edge in spelt(subject.target)]
        stored = evidence.glosses.examples_with(word) if shown else ()
        negated = [
            markers.target.negations_in(pair.target) > markers.source.negations_in(pair.source)
            for pair in stored
            if all(own in spelt(pair.target) for own in shown)
        ]
        if negated and all(negated):
            yield word


def _without_idioms(text: str, code: str) -> str:
    """`whether or not` denies nothing."""
    idioms = language(code).not_negations
    return re.sub(idioms, " ", text, flags=re.IGNORECASE) if idioms else text


def _spare_in_the_source(subject: Subject, evidence: Evidence) -> Iterator[str]:
    """Yield the privatives that the translation has no word of their own for."""
    markers = evidence.markers()
    theirs, words = markers.target, spelt(subject.target).split()
    affirmed = [  # `failed` becomes `nie udało`, whose second word says the opposite by itself
        word
        for before, word in pairwise(["", *words])
        if not theirs.negations_in(word)
        and (theirs.privatives_in(word) or not theirs.negations_in(before))
    ]
    for word in markers.source.privatives_in(subject.source):
        usual = evidence.glosses.of(word).translations
        own = [w for w in affirmed if w == word or usual.get(w, 0) >= _USUAL]
        if not own or any(
            markers.target.negations_in(w) and p >= _NEGATED for w, p in usual.items()
        ):
            yield word


def _spare_in_the_target(subject: Subject, evidence: Evidence) -> Iterator[str]:
    """Yield the privatives that translate none of the source's own."""
    markers = evidence.markers()
    words = spelt(subject.source).split()
    privatives = markers.source.privatives_in(subject.source)
    for word in markers.target.privatives_in(subject.target):
        if word not in words and not any(
            evidence.glosses.of(w).translations.get(word, 0)
            >= (_NEGATED if w in privatives else _ITS_OWN)
            for w in words
            if not markers.source.negations_in(w)
        ):
            yield word
