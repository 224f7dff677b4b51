"""Joining the passages' translations into one result, with its match and warnings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ebmt_tsc.checks.subject import Subject, quoted
from ebmt_tsc.checks.suite import OF_FORM, OF_MEANING, Checks
from ebmt_tsc.decoding.assemble import Written, assemble, write
from ebmt_tsc.decoding.confidence import despite
from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.decoding.searching import subject_of
from ebmt_tsc.decoding.writing import with_margins_of
from ebmt_tsc.lexicon.inference import bases_in
from ebmt_tsc.lexicon.inflection import is_another_lemma
from ebmt_tsc.memory.doubts import of_numbers, of_the_same_words
from ebmt_tsc.memory.loose_keys import is_mark
from ebmt_tsc.memory.match import ALMOST, EXACT
from ebmt_tsc.memory.repair import LEAST_SIMILARITY
from ebmt_tsc.result import Doubt, Example, Method, NearMatch, Translation
from ebmt_tsc.store.model import Model
from ebmt_tsc.translating.passages import Passage

_WORTH_SHOWING = 0.5


def reviewed(
    model: Model,
    checks: Checks,
    line: Line,
    chosen: Sequence[tuple[Passage, Rendition]],
    explained: bool,
) -> Translation:
    """Write the words as text, and run the checks on that."""
    words, passages = line.words(), [passage for passage, _ in chosen]
    parts = [write(model, found, p.words, p.segment.text) for p, found in chosen]
    done = assemble(model, words, parts, explained)
    doubts = [d for p, part in zip(passages, parts, strict=True) for d in _doubts(checks, p, part)]
    terms = [term for passage in passages for term in passage.guidance.terms()]
    forbidden = [term for passage in passages for term in passage.guidance.forbidden]
    source = line.text or " ".join(words)
    doubts += checks.run(OF_FORM, Subject(source, words, done.text, terms, forbidden))
    return replace(
        done,
        text=with_margins_of(line.text, done.text) if words else line.text.strip(" \t"),
        confidence=despite(done.confidence, doubts),
        match=_percentage(line, passages),
        warnings=tuple(dict.fromkeys(doubts)),
        near_matches=tuple(_near_matches(line, passages)) if explained and line.text else (),
    )


def _doubts(checks: Checks, passage: Passage, part: Written) -> list[Doubt]:
    """What the checks would say of the stored pair itself is no fault of its repair."""
    found, match = part.rendition, passage.match
    doubts = [*passage.doubts, *found.doubts]
    if match and match.similarity >= LEAST_SIMILARITY:
        doubts += of_numbers(match)
        if found.steps[0].method not in (Method.MEMORY, Method.NEAR) and not match.is_alike:
            doubts += of_the_same_words(match, found.texts(), checks.glosses)
    if found.steps[0].method is Method.MEMORY:
        return doubts
    subject = subject_of(passage.words, passage.guidance, found)
    subject = subject._replace(source=passage.segment.text or subject.source, target=part.text)
    if taught := [w.text for w in found.words if found.steps[w.step].method is Method.CORRECTION]:
        subject = subject._replace(terms=[*subject.terms, Example("", 0, "", " ".join(taught))])
    doubts += _of_guesses(checks.evidence.text.source_lang, passage.words, found)
    faults = checks.run(OF_MEANING, subject)
    if faults and match and found.steps[0].method is Method.NEAR:
        pair, example = match.pair, match.pair.stored.example
        unlinked = [i for i, own in enumerate(pair.linked) if not own]
        old = Subject(example.source, pair.source, example.target, subject.terms, (), unlinked)
        silent = map(match.difference.same.get, unlinked)
        subject = subject._replace(unlinked=set(subject.unlinked or ()).difference(silent))
        known = checks.run(OF_MEANING, old)
        faults = [doubt for doubt in checks.run(OF_MEANING, subject) if doubt not in known]
    return doubts + faults


def _of_guesses(language: str, words: Sequence[str], found: Rendition) -> Iterator[Doubt]:
    """Another ending is a safe guess, but `optional` is not a form of `options`."""
    for step in found.steps:
        if step.method is Method.INFERRED and len(bases := bases_in(step.rule)) == 1:
            word = words[step.start]
            if is_another_lemma(word.lower(), bases[0], language):
                yield Doubt(
                    "guess", f"{quoted([word])} was translated as if it were {quoted(bases)}"
                )


def _percentage(line: Line, passages: Sequence[Passage]) -> int:
    """Tokens and trees have no text to be stored, so the same words are an exact match."""
    worded = [passage for passage in passages if not all(map(is_mark, passage.words))]
    total = sum(len(passage.words) for passage in worded)
    mean = sum(passage.similarity() * len(passage.words) for passage in worded) / max(total, 1)
    return min(int(100 * mean + 1e-6), ALMOST if line.text else EXACT)


def _near_matches(line: Line, passages: Sequence[Passage]) -> Iterator[NearMatch]:
    words, offset = line.words(), 0
    for passage in passages:
        if passage.match and passage.similarity() >= _WORTH_SHOWING:
            yield passage.match.described(line.text, offset, words)
        offset += len(passage.words)
