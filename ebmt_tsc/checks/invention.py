"""A content word that the translation adds."""

from __future__ import annotations

from collections.abc import Iterator

from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.result import Doubt
from ebmt_tsc.text.tokenise import matching_key


def check_invention(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """An example brought the word along, though it usually translates a word that is not here."""
    glosses = evidence.glosses
    added = [
        word
        for word in dict.fromkeys(subject.unsourced)
        if glosses.needs_a_source(word)
        and not any(glosses.of(matching_key(w)).shows_in(word.lower()) for w in subject.words)
    ]
    if added:
        yield Doubt("invention", f"nothing in the source seems to say {quoted(added)}")
