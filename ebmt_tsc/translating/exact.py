"""An exact match as a result."""

from __future__ import annotations

from ebmt_tsc.checks.subject import Subject
from ebmt_tsc.checks.suite import OF_FORM, Checks
from ebmt_tsc.decoding.assemble import Written, assemble, write
from ebmt_tsc.decoding.confidence import despite
from ebmt_tsc.decoding.derivation import UNGUIDED, Derivation, TargetWord
from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.decoding.writing import with_margins_of
from ebmt_tsc.learning.constraints.user_data import UserData
from ebmt_tsc.memory.lookup import Memory
from ebmt_tsc.memory.match import ALMOST, EXACT, IN_CONTEXT, Match
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.result import Doubt, Method, Step, Translation
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import ROOT
from ebmt_tsc.translating.passages import Passages


class ExactMatches:
    """Changes a stored translation for one reason only: a listed term that it lacks."""

    def __init__(
        self, model: Model, memory: Memory, user_data: UserData, checks: Checks, passages: Passages
    ) -> None:
        self._model, self._memory, self._user_data = model, memory, user_data
        self._checks, self._repairer = checks, passages.repairer

    def translation(self, stored: Stored, line: Line, explained: bool) -> Translation:
        """Nothing is tokenised, unless there are terms or the result is to be `explained`."""
        segment, example = line.segment, stored.example
        same = example.source == segment.text
        text = example.target if same else with_margins_of(segment.text, example.target.strip())
        words = line.words() if explained or self._user_data.has_terms() else []
        guidance = self._user_data.of_terms(words) if words else UNGUIDED
        subject = Subject(segment.text, words, text, guidance.terms(), guidance.forbidden)
        doubts = self._checks.run(OF_FORM, subject)
        match = IN_CONTEXT if segment.context and stored.context == segment.context else EXACT
        found = None
        if guidance.terms() and not stored.is_correction() and (pair := self._memory.pair(stored)):
            near = Match(words, segment.text.strip(), pair, 1.0)
            found = self._repairer.without_engine(near, guidance.enforced())
            if found and len(found.steps) > 1:
                found, text = write(self._model, found, words, near.text)
                text = with_margins_of(segment.text, text)
                doubts, match = self._checks.run(OF_FORM, subject._replace(target=text)), ALMOST
        if not stored.holds_for(segment):
            other = "plural form" if not stored.has_form(segment.form) else "context"
            doubts.append(Doubt(other.split()[0], f"the stored translation is for another {other}"))
            match = ALMOST
        if not explained:
            step = Step(Method.MEMORY, ROOT, 0, len(words), None, example)
            return Translation(text, 0.0, steps=(step,), match=match, warnings=tuple(doubts))
        found = found or self._as_words(stored, line, words)
        done = assemble(self._model, words, [Written(found, text)], explained)
        sureness = despite(done.confidence, doubts)
        return Translation(
            text, 0.0, done.source_words, done.words, done.steps, sureness, match, tuple(doubts)
        )

    def _as_words(self, stored: Stored, line: Line, words: list[str]) -> Rendition:
        root = Derivation(Method.MEMORY, ROOT, 0, len(words), stored.example, ())
        if not stored.end and len(line.parts) == 1:  # its words are stored without its markup
            plain = self._memory.exact(line.parts[0].segment)
            stored = plain if plain and plain.example.line == stored.example.line else stored
        if not (pair := self._memory.pair(stored)):
            whole = TargetWord(stored.example.target.strip(), tuple(range(len(words))), step=0)
            return Rendition(0.0, [whole], [root], [None])
        if len(pair.keys) == len(words):
            return Rendition(0.0, pair.target, [root], [None])
        same = Match(words, "", pair, 1.0).difference.same
        own = [
            w._replace(sources=tuple(same[i] for i in w.sources if i in same)) for w in pair.target
        ]
        return Rendition(0.0, own, [root], [None])
