"""Warnings about a repaired near match."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ebmt_tsc.checks.subject import quoted
from ebmt_tsc.languages.habits.numbers import digits_of
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.difference import Hunk
from ebmt_tsc.memory.edits import Edit
from ebmt_tsc.memory.loose_keys import is_mark
from ebmt_tsc.memory.match import Match
from ebmt_tsc.result import Doubt
from ebmt_tsc.store.glosses import Glosses


def of_a_hunk_left_alone(match: Match, hunk: Hunk) -> Iterator[Doubt]:
    """Say what differs."""
    old, new = [match.pair.source[i] for i in hunk.stored], [match.words[j] for j in hunk.given]
    ours, theirs = quoted([" ".join(new)]), quoted([" ".join(old)])
    if old and new:
        yield Doubt("difference", f"the match was translated from {theirs}, not from {ours}")
    elif not all(map(is_mark, old)):
        yield Doubt("difference", f"the match was translated from a source that also had {theirs}")
    elif new:
        yield Doubt("difference", f"the match was translated from a source without {ours}")


def of_the_same_words(match: Match, texts: Sequence[str], glosses: Glosses) -> Iterator[Doubt]:
    """The engine may write a match's translation again, though a content word has changed."""
    if list(map(str.lower, texts)) == list(map(str.lower, match.pair.plain)):
        for hunk in match.difference.hunks:
            words = (
                [match.pair.keys[i] for i in hunk.stored],
                [match.words[j].lower() for j in hunk.given],
            )
            if any(map(glosses.is_content, set(words[0]) ^ set(words[1]))):
                yield from of_a_hunk_left_alone(match, hunk)


def of_words_left_in(match: Match, hunk: Hunk, edit: Edit, glosses: Glosses) -> Iterator[Doubt]:
    """By a wrong link, an edit may take out something else than a word's translation."""
    given = {word.lower() for word in match.words}
    removed = " ".join([match.pair.plain[j] for j in edit.removed]).lower()
    old = {match.pair.source[i]: glosses.of(match.pair.source[i].lower()) for i in hunk.stored}
    gone = [word for word, gloss in old.items() if gloss.must_show and word.lower() not in given]
    if gone and not any(old[word].shows_in(removed) for word in gone):
        yield Doubt("difference", f"the match's translation of {quoted(gone)} may still be there")


def follows(match: Match, hunk: Hunk, edit: Edit, glosses: Glosses) -> bool:
    """Return whether an edit has something for the hunk's new content words and symbols."""
    old = {match.pair.keys[i] for i in hunk.stored}
    new = [j for j in hunk.given if match.words[j].lower() not in old]
    written = [word for word in edit.words if not is_mark(word.text)]
    content = [j for j in new if glosses.is_content(match.words[j].lower())]
    symbols = [w for j in new if not any(map(str.isalnum, w := match.words[j])) and not is_mark(w)]
    return set(symbols) <= {word.text for word in written} and (
        not content or any(j in word.sources for word in written for j in content)
    )


def of_numbers(match: Match) -> Iterator[Doubt]:
    """A new number cannot take the place of one that was converted, or that stood twice."""
    pair = match.pair
    if not any(map(kind_of, match.words)):
        return
    changed = [
        (pair.source[i], match.words[j])
        for i, j in match.difference.same.items()
        if kind_of(pair.source[i]) == "number" and pair.source[i] != match.words[j]
    ]
    if not changed:
        return
    ours, theirs = _values(pair.source), _values(pair.plain)
    for old, new in changed:
        if (value := _values([old])[0]) not in theirs and set(theirs) - set(ours):
            said = f"the match has {quoted([old])} in another unit or form; convert {quoted([new])}"
            yield Doubt("number", said)
        elif (
            ours.count(value) > 1
            and len(
                {match.words[j] for i, j in match.difference.same.items() if pair.source[i] == old}
            )
            > 1
        ):
            yield Doubt(
                "number", f"the match has {quoted([old])} twice; see which is {quoted([new])}"
            )


def _values(words: Sequence[str]) -> list[str]:
    return [
        digits_of(w) or re.sub(r"\D", "", w)
        for w in words
        if any(map(str.isdecimal, w)) and kind_of(w) in (None, "number")
    ]
