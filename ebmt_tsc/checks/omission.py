"""A content word that the translation leaves out."""

from __future__ import annotations

from collections.abc import Iterator

from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.result import Doubt
from ebmt_tsc.store.glosses import Gloss
from ebmt_tsc.text.scripts import units
from ebmt_tsc.text.tokenise import matching_key

_WELL_KNOWN = 3
_SHORTEST_SYNONYM = 4


def check_omission(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """A draft's links show what it dropped.

    In a person's text, a word counts as dropped only if no other word could be its synonym.
    """
    if subject.unlinked is not None and not subject.unlinked:
        return
    lower, words = subject.target.lower(), subject.words
    glosses = [evidence.glosses.of(matching_key(word)) for word in words]
    missing = [
        i
        for i, gloss in enumerate(glosses)
        if gloss.must_show
        and not gloss.shows_in(lower)
        and (gloss.frequency >= _WELL_KNOWN if subject.unlinked is None else i in subject.unlinked)
    ]
    if missing and (subject.unlinked is not None or not _has_spare_word(lower, glosses, evidence)):
        named = quoted(list(dict.fromkeys(words[i] for i in missing)))
        yield Doubt("omission", f"nothing seems to translate {named}")


def _has_spare_word(lower: str, glosses: list[Gloss], evidence: Evidence) -> bool:
    """A compound is spare too, if enough is left of it without the stems that are expected."""
    for stem in sorted({stem for gloss in glosses for stem in gloss.stems}, key=lambda s: -len(s)):
        lower = lower.replace(stem, " ")
    return any(
        word[0].isalpha() and (len(word) >= _SHORTEST_SYNONYM or len(units(word)) > 1)
        for word in evidence.text.target_words(lower)
    )
