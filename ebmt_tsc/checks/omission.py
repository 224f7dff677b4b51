"""A content word that the translation leaves out."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator

from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.result import Doubt
from ebmt_tsc.store.glosses import Gloss
from ebmt_tsc.text.scripts import units
from ebmt_tsc.text.tokenise import matching_key

_WELL_KNOWN = 3
_SHORTEST_SYNONYM = 4
_LETTERS = frozenset("ABCDEFGHJKLMNOPQRSTUVWXYZ")


def check_omission(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """A draft's links show what it dropped.

    In a person's text, a word counts as dropped only if no other word could be its synonym.
    """
    words, is_draft = subject.words, subject.unlinked is not None
    judged = words if subject.unlinked is None else [words[i] for i in sorted(subject.unlinked)]
    lower, glosses = subject.target.lower(), [evidence.glosses.of(matching_key(w)) for w in judged]
    missing = [
        word
        for word, gloss in zip(judged, glosses, strict=True)
        if gloss.must_show
        and not gloss.shows_in(lower)
        and (is_draft or gloss.frequency >= _WELL_KNOWN)
    ]
    if missing and not is_draft and _has_spare_word(lower, glosses, evidence):
        missing = []
    if missing := missing + _lost_letters(subject, evidence):
        yield Doubt(
            "omission", f"nothing seems to translate {quoted(list(dict.fromkeys(missing)))}"
        )


def _lost_letters(subject: Subject, evidence: Evidence) -> list[str]:
    """In `Select layer A`, the capital is a name, though the memory knows it as an article."""
    words, is_content = subject.words, evidence.glosses.is_content
    if _LETTERS.isdisjoint(words):
        return []
    return [
        word
        for n, word in enumerate(words)
        if word in _LETTERS
        and n
        and is_content(words[n - 1].lower())
        and not any(is_content(following.lower()) for following in words[n + 1 : n + 2])
        and word not in unicodedata.normalize("NFKC", subject.target)
        and word.lower() not in subject.target.split()
    ]


def _has_spare_word(lower: str, glosses: list[Gloss], evidence: Evidence) -> bool:
    """A compound is spare too, if enough is left of it without the stems that are expected."""
    for stem in sorted({stem for gloss in glosses for stem in gloss.stems}, key=lambda s: -len(s)):
        lower = lower.replace(stem, " ")
    return any(
        word[0].isalpha() and (len(word) >= _SHORTEST_SYNONYM or len(units(word)) > 1)
        for word in evidence.text.target_words(lower)
    )
