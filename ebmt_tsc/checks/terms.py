"""A listed term that the translation lacks, or a forbidden one that it has."""

from __future__ import annotations

from collections.abc import Iterator

from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.lexicon.occurrence import holds_phrase
from ebmt_tsc.result import Doubt, Example

FORBIDDEN = "forbidden"


def check_terms(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """An inflected term is the term."""
    for term in dict.fromkeys(subject.terms):
        if not holds_phrase(subject.target, term.target, evidence.text.target_lang):
            source, target = quoted([term.source]), quoted([term.target])
            yield Doubt("term", f"the term {source} is to be translated as {target}")


def check_forbidden(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """Yield what `forbidden_in` finds."""
    for term in forbidden_in(subject, evidence.text.target_lang):
        yield Doubt(FORBIDDEN, f"{quoted([term.target])} is a forbidden term")


def forbidden_in(subject: Subject, language: str) -> list[Example]:
    """A word is not forbidden where it is part of a term that the source calls for."""
    return [
        term
        for term in subject.forbidden
        if holds_phrase(subject.target, term.target, language, strictly=True)
        and not any(
            holds_phrase(wanted.target, term.target, language, strictly=True)
            for wanted in subject.terms
        )
    ]
