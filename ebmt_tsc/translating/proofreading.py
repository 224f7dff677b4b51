"""Running the checks on a person's translation, for `ebmt-tsc check`."""

from __future__ import annotations

from ebmt_tsc.checks.slots import slot_doubts
from ebmt_tsc.checks.subject import Subject
from ebmt_tsc.checks.suite import OF_FORM, Checks
from ebmt_tsc.decoding.reading import TextLine
from ebmt_tsc.languages.markup_setting import markup_setting
from ebmt_tsc.learning.constraints.user_data import UserData
from ebmt_tsc.markup.messages import plain_pairs
from ebmt_tsc.markup.syntax import Pair
from ebmt_tsc.memory.lookup import Memory
from ebmt_tsc.result import Doubt
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import Model


class Proofreader:
    """Needs no parser and no engine."""

    def __init__(self, model: Model) -> None:
        self._model, self._checks = model, Checks(model)
        self._user_data = UserData(model, self._checks)
        self._user_data.refresh()
        self._memory = Memory(model, self._user_data.as_memory)

    def doubts(self, segment: Segment, target: str) -> list[Doubt]:
        """Return the warnings. What the memory itself holds is checked for its form alone."""
        text, stored = self._model.text, self._memory.exact(segment)
        is_stored = stored and stored.example.target.strip() == target.strip()
        whole = Pair(segment.text, target)
        parts = plain_pairs(whole, markup_setting(text.source_lang, text.target_lang)) or [whole]
        found = slot_doubts(segment.text, target)
        for part in parts:
            own = self._doubts(segment._replace(text=part.source), part.target, bool(is_stored))
            found += [doubt for doubt in own if doubt.kind != "slot"]
        return list(dict.fromkeys(found))

    def _doubts(self, segment: Segment, target: str, is_stored: bool) -> list[Doubt]:
        words = TextLine(self._model, segment).words()
        terms = self._user_data.of_terms(words)
        subject = Subject(segment.text, words, target, terms.terms(), terms.forbidden)
        if is_stored:
            return self._checks.run(OF_FORM, subject)
        return self._checks.of_a_translator(subject)
