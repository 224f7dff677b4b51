"""A negation that is lost or invented."""

from __future__ import annotations

from collections.abc import Iterator

from ebmt_tsc.checks.subject import Evidence, Subject
from ebmt_tsc.result import Doubt

KIND = "negation"


def check_negation(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """`not valid` may become `ungültig`, and `invalid` may become `nicht gültig`."""
    source, target = evidence.markers().source, evidence.markers().target
    if not (source.negations.words and target.negations.words):
        return
    ours, theirs = source.negations_in(subject.source), target.negations_in(subject.target)
    if ours and not theirs and not target.privatives_in(subject.target):
        yield Doubt(KIND, "the source has a negation, but the translation seems to have none")
    elif theirs and not ours and theirs > source.privatives_in(subject.source):
        yield Doubt(KIND, "the translation seems to have a negation, but the source has none")
