"""The edits that need no engine: of values, names, spelling and marks."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

from ebmt_tsc.decoding.derivation import Derivation
from ebmt_tsc.languages.habits.marks import ascii_form
from ebmt_tsc.languages.habits.numbers import digits_of
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.inflection import is_listed
from ebmt_tsc.markup.placeholders import keeps_its_order, kind_of
from ebmt_tsc.memory.difference import FINAL_MARKS, Hunk, count_final_marks, without_marks
from ebmt_tsc.memory.edits import Edit, NewWord
from ebmt_tsc.memory.loose_keys import is_mark
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.spelling import Spelling
from ebmt_tsc.result import Method
from ebmt_tsc.store.glosses import Glosses
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.tokenise import literal_key

_LEFT_TO_THE_TRANSLATOR = FINAL_MARKS | frozenset("-‐–—")
"""Inside a sentence, each language has its own rules for these."""
_QUOTES = frozenset("\"'`‘’‚“”„«»‹›「」『』")
_COPY = Derivation(Method.COPY, "", 0, 0, None, ())
_MOSTLY = 0.5


@dataclass
class Plan:
    """The edits so far, each stored source word's places in the input, and the hunks left over.

    It `changes_words` once it does more than follow values, case, spelling and marks.
    """

    places: dict[int, Sequence[int]]
    edits: list[Edit] = field(default_factory=list)
    hunks: list[Hunk] = field(default_factory=list)
    changes_words: bool = False

    def taken(self) -> set[int]:
        """Return the target positions that are spoken for."""
        return {j for edit in self.edits for j in edit.removed}


class SafeEdits:
    """Plans them for one model."""

    def __init__(self, spelling: Spelling, glosses: Glosses, model: Model) -> None:
        self._spelling = spelling
        self._glosses = glosses
        self._model = model
        self._language = model.text.source_lang

    def may_suffice(self, match: Match) -> bool:
        """A quick test that most matches fail, and none whose plan would have no hunks."""
        stored, given = (set(map(literal_key, side)) for side in (match.pair.keys, match.words))
        new = [w for w in match.words if literal_key(w) not in stored and w.isalpha()]
        return all(
            self._spelling.may_respell(match.pair.keys, stored - given, word)
            or self._stays_as_it_is(word, is_quoted=True)
            for word in new
        )

    def plan(self, match: Match) -> Plan:
        """Return what can be done for sure."""
        same, hunks, ending = match.difference
        plan = Plan({i: (j,) for i, j in (*same.items(), *zip(*ending, strict=False))})
        for i, j in same.items():
            old, new = match.pair.source[i], match.words[j]
            hunk = Hunk(range(i, i + 1), range(j, j + 1))
            is_other_value = old != new and kind_of(new) not in (None, "newline")
            if is_other_value and not self._swap_copies(match, plan, hunk):
                plan.hunks.append(hunk)
        for hunk in hunks:
            inner = without_marks(hunk, match.pair.source, match.words)
            is_safe = self._settle_words(match, plan, inner)
            if is_safe:
                plan.places |= dict.fromkeys(inner.stored, inner.given)
            if not (is_safe and _follow_marks(match, plan, hunk, inner)):
                plan.hunks.append(hunk if not is_safe or not any(inner) else inner)
        self._follow_ending(match, plan)
        plan.hunks.sort(key=lambda hunk: (hunk.stored.start, hunk.given.start))
        return plan

    def _settle_words(self, match: Match, plan: Plan, hunk: Hunk) -> bool:
        old, new = [match.pair.source[i] for i in hunk.stored], [match.words[j] for j in hunk.given]
        has_slots = any(kind_of(word) not in (None, "newline") for word in (*old, *new))
        if not has_slots and self._spelling.is_variant(old, new):
            return True
        if not (old and new):
            return False
        before = match.words[hunk.given.start - 1] if hunk.given.start else " "
        is_quoted = _QUOTES.issuperset(before)
        if all(self._stays_as_it_is(word, is_quoted) for word in new) and self._swap_copies(
            match, plan, hunk
        ):
            plan.changes_words |= not has_slots
            return True
        if len(old) != len(new) or has_slots:
            return False
        return all(
            self._spelling.is_variant([a], [b])
            or (
                not (i and b[0].isupper() and a[0].isupper())
                and self._spelling.is_slip(a.lower(), b.lower())
            )
            for a, b, i in zip(old, new, hunk.given, strict=True)
        ) and not _copies(match, plan, hunk.stored)

    def _swap_copies(self, match: Match, plan: Plan, hunk: Hunk) -> bool:
        if not (span := _copies(match, plan, hunk.stored)):
            return False
        old = "".join([word.text for word in match.pair.target[span.start : span.stop]])
        words = (
            NewWord(self._like(old, match, j), (j,), None if kind_of(match.words[j]) else _COPY)
            for j in hunk.given
        )
        plan.edits.append(Edit(tuple(span), span.start, tuple(words), fits=True))
        return True

    def _like(self, old: str, match: Match, position: int) -> str:
        """A number takes the memory's format, unless the translator left the old one as it was."""
        word = match.words[position]
        if old[0] == word[0] == "%" and "$" in old and keeps_its_order(word):
            return old[: old.index("$") + 1] + word[1:]
        if kind_of(word) != "number" or (
            not old.isdigit() and digits_of(old) and old in match.pair.source
        ):
            return word
        return self._model.habits.numbers.written(match.words, position, language(self._language))

    def _stays_as_it_is(self, word: str, is_quoted: bool) -> bool:
        """Slots do, as do words that the memory copies, and new ones that look like names."""
        if kind_of(word) or not any(map(str.isalpha, word)):
            return True
        gloss = self._glosses.of(key := literal_key(word))
        is_code = not word.isalpha() or not (word.islower() or word.istitle() or word.isupper())
        if (is_code and "'" not in key and word.isascii()) or (len(word) == 1 and is_quoted):
            return True
        if gloss.frequency:
            return gloss.translations.get(key, 0) >= _MOSTLY
        return (
            is_quoted or word.isupper() or (word.istitle() and not is_listed(key, self._language))
        )

    def _follow_ending(self, match: Match, plan: Plan) -> None:
        pair, ending = match.pair, match.difference.ending
        old, new = [pair.source[i] for i in ending.stored], [match.words[j] for j in ending.given]
        if _plain(old) == _plain(new):
            return
        size = len(pair.target)
        own = range(size - count_final_marks(pair.plain), size) if old else range(size, size)
        marks = [NewWord(m, (j,)) for j in ending.given for m in self._mark_for(match.words[j])]
        if old or _plain(pair.plain[size - len(marks) :]) != _plain([m.text for m in marks]):
            plan.edits.append(Edit(tuple(own), own.start, tuple(marks)))

    def _mark_for(self, mark: str) -> Sequence[str]:
        """Take the memory's own form of a mark, such as `。`, but never another mark."""
        return [self._model.habits.marks.final.get(ascii_form(mark), mark)]


def _plain(marks: Sequence[str]) -> str:
    return unicodedata.normalize("NFKC", "".join(marks)).translate(str.maketrans("。।؟、", "..?,"))


def _copies(match: Match, plan: Plan, stored: range) -> range | None:
    """Return where the translation repeats some source words as they are, if in just one place."""
    pair, taken = match.pair, plan.taken()
    wanted = "".join([pair.source[i] for i in stored])
    if keeps_its_order(wanted):  # the translator may have numbered it, as in `%2$s`
        numbered = f"%{sum(map(keeps_its_order, pair.source[: stored.stop]))}${wanted[1:]}"
        wanted = numbered if numbered in pair.plain else wanted
    found, digits = [], digits_of(wanted)
    for start in range(len(pair.target)):
        spelt, end = "", start
        while end < len(pair.target) and end not in taken and len(spelt) < len(wanted):
            spelt, end = spelt + pair.target[end].text, end + 1
        is_linked = any(i in stored for j in range(start, end) for i in pair.sources[j])
        if (
            spelt == wanted
            or (digits and digits_of(spelt) == digits)
            or (is_linked and len(wanted) > 3 and spelt.lower() == wanted.lower())
        ):
            found.append((is_linked, range(start, end)))
    best = [span for is_linked, span in found if is_linked]
    if not best and (pair.source.count(pair.source[stored[0]]) == 1 or "$" in wanted[1:]):
        best = [span for _, span in found]
    return best[0] if len(best) == 1 or (best and kind_of(wanted)) else None


def _follow_marks(match: Match, plan: Plan, hunk: Hunk, inner: Hunk) -> bool:
    """Take out or put in the brackets, quotes and line breaks around a hunk's words."""
    pair, words = match.pair, match.words
    old = [i for i in hunk.stored if i not in inner.stored and _matters(pair.source[i])]
    new = [j for j in hunk.given if j not in inner.given and _matters(words[j])]
    if [_kind(pair.source[i]) for i in old] == [_kind(words[j]) for j in new]:
        return True
    taken = plan.taken()
    for i in old:
        kind = _kind(pair.source[i])
        if sum(_kind(w) == kind for w in pair.plain) <= sum(_kind(w) == kind for w in words):
            continue  # the translator left it out already
        own = [
            j
            for j in pair.linked[i]
            if j not in taken and _kind(pair.plain[j]) == _kind(pair.source[i])
        ]
        plan.edits += [Edit((j,), j) for j in own[:1]]
    targets: dict[int, list[int]] = {}
    for i, places in plan.places.items():
        for place in places:
            targets.setdefault(place, []).extend(pair.linked[i])
    edits = []
    for j in new:
        opens = words[j] in "([{" or (words[j] not in ")]}" and words[:j].count(words[j]) % 2 == 0)
        opens &= not kind_of(words[j]) and j + 1 < len(words)
        beside = targets.get(j + 1 if opens else j - 1)
        is_of_a_part = words[j] in _QUOTES and not _QUOTES.issuperset(words[0] + words[-1])
        if j in (0, len(words) - 1) and not (beside and is_of_a_part):
            at = len(pair.target) * (j > 0)
        elif beside:
            at = min(beside) if opens else max(beside) + 1
        else:
            return False
        edits.append(Edit((), at, (NewWord(words[j], (j,)),)))
    plan.edits += edits
    return True


def _matters(word: str) -> bool:
    return is_mark(word) and not _LEFT_TO_THE_TRANSLATOR.issuperset(word)


def _kind(mark: str) -> str:
    return '"' if _QUOTES.issuperset(mark) else kind_of(mark) or _plain([mark])
