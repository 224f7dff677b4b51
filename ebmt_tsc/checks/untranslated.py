"""A word that was left in the source's language."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ebmt_tsc.checks.subject import Evidence, Subject, quoted
from ebmt_tsc.languages.habits.shapes import shape_of
from ebmt_tsc.lexicon.inflection import is_listed
from ebmt_tsc.markup.placeholders import split_at_placeholders
from ebmt_tsc.result import Doubt

_WELL_KNOWN = 3
_LETTER = "A-Za-zÀ-ɏͰ-ԯ"
_JOINS_BEFORE, _JOINS_AFTER = re.compile(f"[{_LETTER}*_.'\"/]"), re.compile(f"[{_LETTER}_]")


def check_untranslated(subject: Subject, evidence: Evidence) -> Iterator[Doubt]:
    """Names, code, quoted words and what the memory itself leaves as it is are no fault."""
    lower = subject.target.lower()
    copied = [
        n
        for n, word in enumerate(subject.words)
        if word.lower() in lower
        and (
            (len(word) > 2 and _is_language(subject, n, evidence))
            or (not word.isascii() and _is_in_another_script(subject, word, evidence))
        )
    ]
    if not copied:
        return
    plain = " ".join(text for text, _ in split_at_placeholders(lower))
    listed = " ".join(term.target for term in subject.terms).lower()
    left = [
        word
        for word in dict.fromkeys(subject.words[n] for n in copied)
        if word.lower() not in listed and _stands_alone(word.lower(), f" {plain}")
    ]
    if left:
        yield Doubt("untranslated", f"left untranslated: {quoted(left)}")


def _is_in_another_script(subject: Subject, word: str, evidence: Evidence) -> bool:
    """Any language takes in Latin names, but `до` or `Париж` cannot stay in English."""
    if not word.isalpha() or (script := shape_of(word).start) == "LATIN":
        return False
    key, is_symbol = word.lower(), len(word) == 1 and script == "GREEK"
    if is_symbol or key in evidence.glosses.of(key).translations:
        return False
    rest = subject.target.lower()
    for own in sorted(subject.words, key=len, reverse=True):
        rest = rest.replace(own.lower(), "")
    scripts = {shape_of(letter).start for letter in rest if letter.isalpha()}
    return bool(scripts) and script not in scripts


def _stands_alone(word: str, text: str) -> bool:
    start = 0
    while (start := text.find(word, start + 1)) > 0:
        if not (
            _JOINS_BEFORE.match(text, start - 1) or _JOINS_AFTER.match(text, start + len(word))
        ):
            return True
    return False


def _is_language(subject: Subject, position: int, evidence: Evidence) -> bool:
    word, words = subject.words[position], subject.words
    if "/" in word:  # `Pause/Resume` is language, and `src/main` a path
        parts, code = word.split("/"), evidence.text.source_lang
        return all(part.istitle() and is_listed(part.lower(), code) for part in parts)
    is_shouted = subject.source.isupper() and len(words) > 1
    if not word.isalpha() or not (word[1:] == word[1:].lower() or is_shouted):
        return False
    gloss = evidence.glosses.of(key := word.lower())
    if key in gloss.translations or not evidence.glosses.is_content(key):
        return False
    if gloss.frequency >= _WELL_KNOWN or subject.unlinked is None:
        return gloss.frequency >= _WELL_KNOWN
    others = [
        w for w in words[1:] if len(w) > 2 and w != word and evidence.glosses.is_content(w.lower())
    ]
    could_be_name = word[0].isupper() and any(w.islower() for w in others)
    return not could_be_name or (position == 0 and is_listed(key, evidence.text.source_lang))
