"""The words that a plural form calls for, from the stored messages of that same form."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

from ebmt_tsc.checks.subject import quoted
from ebmt_tsc.decoding.derivation import ENFORCED, Preference, TargetWord
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.difference import similarity
from ebmt_tsc.memory.lookup import Memory
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.pairs import AlignedPair
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.result import Doubt, Method
from ebmt_tsc.segment import PluralForm, Segment
from ebmt_tsc.store.glosses import Glosses
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.tokenise import literal_key

_MOST_EXAMPLES = 20
_COUNTED = 3
"""How many words after a count may depend on it."""


class Plurals:
    """What the memory's plural messages show."""

    def __init__(self, model: Model, memory: Memory, glosses: Glosses) -> None:
        self._store, self._memory, self._glosses = model.store, memory, glosses
        self._holding = lru_cache(maxsize=1 << 12)(self._examples_of)

    def counted(self, segment: Segment, words: Sequence[str]) -> Segment:
        """Return the segment with the form that its number asks for, if it has just one."""
        if segment.form or not len(self._memory.table.plurals):
            return segment
        numbers = [word for word in words if word.isascii() and word.isdigit() and len(word) < 10]
        if len(numbers) != 1:
            return segment
        return segment._replace(form=PluralForm.for_count(int(numbers[0])))

    def in_form(self, match: Match, form: PluralForm) -> Match:
        """Return the match with the wanted form of the same message, if that is stored.

        Its source is then the match's own, so that `21 files` can take the form of `%d file`.
        """
        stored = match.pair.stored
        others = self._messages.get(_message(stored), ()) if stored.form else ()
        pair = next((self._memory.pair(other) for other in others if other.has_form(form)), None)
        if not pair:
            return match
        if len(pair.keys) == len(match.pair.keys):
            example = replace(pair.stored.example, source=stored.example.source)
            pair = replace(pair, stored=pair.stored._replace(example=example), keys=match.pair.keys)
        return replace(match, pair=pair)

    def preferences(self, words: Sequence[str], segment: Segment) -> list[Preference]:
        """Constrain each word whose translation differs between the forms of some message.

        In running text, only the words just after the number are taken to be counted.
        """
        if not (form := segment.form):
            return []
        found: list[Preference] = []
        for n, word in enumerate(words):
            is_counted = segment.singular or any(map(str.isdigit, words[max(0, n - _COUNTED) : n]))
            if is_counted and (uses := list(self._uses(literal_key(word), form))):
                pair, i = max(uses, key=lambda use: similarity(use[0].keys, words))
                parts = tuple(TargetWord(pair.plain[j], (n,)) for j in pair.linked[i])
                found.append(
                    Preference(Method.TSC, n, n + 1, (), parts, pair.stored.example, ENFORCED)
                )
        return found

    def doubts(self, words: Sequence[str], segment: Segment) -> list[Doubt]:
        """Name what is counted in a form of which the memory has no example.

        A singular and a plural of the source tell just two forms apart.
        """
        form = segment.form
        if not (form and segment.singular and len(self._forms(form)) > 2) or form.takes(1):
            return []
        slots = [n for n, word in enumerate(words) if kind_of(word) in ("variable", "number")]
        new = [n for n, word in enumerate(words) if word.lower() not in segment.singular.lower()]
        after = (words[n] for n in new if any(0 < n - slot <= _COUNTED for slot in slots))
        unsure = [
            word
            for word in after
            if self._glosses.is_content(key := literal_key(word))
            and not any(stored.has_form(form) for stored in self._holding(key))
        ]
        message = f"the memory has no example of {quoted(unsure)} in this plural form"
        return [Doubt("plural", message)] if unsure else []

    def _uses(self, key: str, form: PluralForm) -> Iterator[tuple[AlignedPair, int]]:
        for stored in self._holding(key):
            if not (stored.has_form(form) and (pair := self._memory.pair(stored))):
                continue
            i = pair.keys.index(key)
            own = [pair.plain[j] for j in pair.linked[i]]
            is_alone = all(pair.sources[j] == (i,) for j in pair.linked[i])
            others = map(self._memory.pair, self._messages[_message(stored)])
            if own and is_alone and any(o and not set(own) <= set(o.plain) for o in others):
                yield pair, i

    def _examples_of(self, key: str) -> list[Stored]:
        if not (key[0].isalpha() and self._store.frequency(key)):
            return []
        examples = self._store.words.example[self._store.occurrences(key)].tolist()
        plural = sorted(self._numbers.intersection(examples))[-_MOST_EXAMPLES:]
        return list(map(self._memory.table.stored, plural))

    @staticmethod
    def _forms(form: PluralForm) -> list[int]:
        return [n for n in range(6) if form._replace(index=n).counts()]

    @cached_property
    def _numbers(self) -> frozenset[int]:
        return frozenset(map(int, self._memory.table.plurals))

    @cached_property
    def _messages(self) -> dict[tuple[object, ...], list[Stored]]:
        messages = defaultdict(list)
        for stored in map(self._memory.table.stored, sorted(self._numbers)):
            messages[_message(stored)].append(stored)
        return messages


def _message(stored: Stored) -> tuple[object, ...]:
    return stored.example.file, stored.context, stored.singular
