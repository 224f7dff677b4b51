"""Translating a line's passages: its sentences, or all of it where a stored paragraph is nearer."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial

from ebmt_tsc.checks.slots import slot_faults
from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.decoding.background import kept_names
from ebmt_tsc.decoding.derivation import UNGUIDED, Guidance, overlap
from ebmt_tsc.decoding.reading import Line, Sentence
from ebmt_tsc.decoding.rendition import Rendition, below, best_combinations, concatenated
from ebmt_tsc.decoding.searching import CarefulSearch, search
from ebmt_tsc.decoding.writing import capitalised, written
from ebmt_tsc.learning.constraints.user_data import UserData
from ebmt_tsc.markup.placeholders import find_placeholders, kind_of
from ebmt_tsc.memory.difference import similarity
from ebmt_tsc.memory.lookup import Memory
from ebmt_tsc.memory.loose_keys import is_mark
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.options import Engine
from ebmt_tsc.memory.plurals import Plurals
from ebmt_tsc.memory.repair import LEAST_SIMILARITY, Repairer, is_worth_repairing
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.result import Doubt, Method
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import Model
from ebmt_tsc.store.pairs import MAX_PAIR_WORDS
from ebmt_tsc.syntax.regrouping import excerpt
from ebmt_tsc.syntax.tree import Tree, joined
from ebmt_tsc.translating.stretches import by_stretches

_SHORT_OF_ALIKE = 0.98
_FOR_A_REPAIR, _OF_A_PART = 3, 2
"""How many translations of the whole passage, and of each changed part, a repair draws on."""


@dataclass
class Passage:
    """`segment` has its own text, and the plural form that it needs.

    Its `guidance` grows once it has been parsed.
    """

    line: Line
    sentences: Sequence[Sentence]
    words: Sequence[str]
    segment: Segment
    match: Match | None
    guidance: Guidance = UNGUIDED
    doubts: Sequence[Doubt] = ()
    drafts: Sequence[Rendition] = ()

    def similarity(self) -> float:
        """Return how near the memory came, from 0 to 1."""
        return self.match.similarity if self.match else 0.0


class Passages:
    """Only the default engine `repairs` near matches; the others stay as their papers have them."""

    def __init__(
        self,
        model: Model,
        memory: Memory,
        user_data: UserData,
        checks: Checks,
        engine: CarefulSearch,
        *,
        repairs: bool,
    ) -> None:
        self._model, self._memory, self._user_data = model, memory, user_data
        self._engine, self._repairs = engine, repairs
        self._plurals = Plurals(model, memory, checks.glosses)
        self.repairer = Repairer(model, checks)

    def of(self, line: Line) -> list[Passage]:
        """Return a line's passages, each with its nearest match.

        A paragraph that was edited keeps to the sentences of its own earlier version.
        """
        sentences, words = line.sentences, line.words()
        if len(sentences) < 2:
            return [self._passage(line, sentences, line.text.strip())] if sentences else []
        if line.text and not sentences[0].text:  # a pair of tags spans several
            return [self._passage(line, sentences, line.text.strip())]
        own = [self._passage(line, [sentence], sentence.text) for sentence in sentences]
        if len(words) > MAX_PAIR_WORDS:
            return own
        anchor = max(own, key=lambda passage: passage.similarity() ** 4 * len(passage.words)).match
        if (
            anchor
            and anchor.similarity >= LEAST_SIMILARITY
            and (parts := self._memory.paragraph_of(anchor.pair.stored))
        ):
            own = [self._passage(line, [each], each.text, parts) for each in sentences]
        whole = self._passage(line, sentences, line.text.strip())
        apart = sum(passage.similarity() * len(passage.words) for passage in own) / len(words)
        is_corrected = whole.match and whole.match.pair.stored.is_correction()
        least = LEAST_SIMILARITY if self._repairs else 0.95
        return (
            [whole] if whole.similarity() > max(apart - 0.02 * bool(is_corrected), least) else own
        )

    def recalled(self, passage: Passage) -> list[Rendition]:
        """Return the stored translation, if it can be made to fit with no engine."""
        match = passage.match
        if not match or not (match.is_alike or (self._repairs and match.similarity >= 0.5)):
            return []
        stored, guidance = match.pair.stored, self._user_data.of_terms(passage.words)
        if not stored.has_form(passage.segment.form):
            guidance = self._with_plurals(passage.words, passage.segment, guidance)
        if not match.is_alike and self._user_data.as_memory.pairs:
            guidance = self._guidance(joined(passage.line.parsed(passage.sentences)), passage)
        passage.guidance = guidance
        is_theirs = stored.is_correction() and match.is_alike
        found = self.repairer.without_engine(match, () if is_theirs else guidance.enforced())
        if found and self._keeps_markup(passage, found):
            return [found]
        if match.is_alike:  # it needs the engine after all, and so is no match of 99
            near = min(similarity(match.pair.keys, match.words), _SHORT_OF_ALIKE)
            passage.match = replace(match, similarity=max(near, LEAST_SIMILARITY))
        return []

    def searched(self, passage: Passage, count: int) -> list[Rendition]:
        """Return the engine's translations with any repaired match among them."""
        return self.with_repair(passage, *self.by_the_engine(passage, count, after=()))

    def by_the_engine(
        self, passage: Passage, count: int, after: Sequence[Rendition]
    ) -> tuple[list[Rendition], Engine | None]:
        """Return `after`, then the engine's translations; and what a repair needs, if any."""
        trees, match = passage.line.parsed(passage.sentences), passage.match
        repairs = self._repairs and not after and is_worth_repairing(match)
        wanted = max(count, _FOR_A_REPAIR) if repairs else count
        guided = [self._guidance(tree, passage) for tree in trees]
        choices = [
            self._engine.run(tree, wanted, own) for tree, own in zip(trees, guided, strict=True)
        ]
        combined = best_combinations([[(f.score, f) for f in own] for own in choices], wanted)
        passage.guidance = Guidance.in_a_row(guided, [len(s.words) for s in passage.sentences])
        found = [
            concatenated(
                [
                    capitalised(self._model, f, s.words)
                    for f, s in zip(each, passage.sentences, strict=True)
                ]
            )
            for _, each in combined[:count]
        ]
        if not repairs:
            return below(after, found), None
        return found, Engine(
            [concatenated(each) for _, each in combined[:_FOR_A_REPAIR]],
            cache(partial(self._part, joined(trees), passage.guidance)),
            [leaf.category for tree in trees for leaf in tree.leaves()],
        )

    def with_repair(
        self, passage: Passage, found: list[Rendition], engine: Engine | None
    ) -> list[Rendition]:
        """Put the repaired match before or after the engine's best translation."""
        if not (passage.match and engine):
            return found
        return self.repairer.ranked(passage.match, engine, passage.guidance, found)

    def with_markup_whole(self, passage: Passage, drafts: list[Rendition]) -> list[Rendition]:
        """Return the drafts that would not break a program, or else make one that cannot."""
        if whole := [draft for draft in drafts if self._keeps_markup(passage, draft)]:
            return whole
        tree, guidance = joined(passage.line.parsed(passage.sentences)), passage.guidance

        def stretch(start: int, end: int) -> Rendition:
            return search(
                self._engine.decoder, excerpt(tree, start, end), 1, guidance.within(start, end)
            )[0]

        found = by_stretches(passage.segment.text, passage.words, stretch)
        return [capitalised(self._model, found, passage.words)]

    def _keeps_markup(self, passage: Passage, draft: Rendition) -> bool:
        """What the translator of a match did to its slots is left, with a warning."""
        text = passage.segment.text
        if all(kind_of(found.text) == "number" for found in find_placeholders(text)):
            return True
        faults = slot_faults(text, written(self._model, draft, passage.words, text))
        if faults and passage.match and draft.steps[0].method is Method.MEMORY:
            example = passage.match.pair.stored.example
            return set(faults) <= set(slot_faults(example.source, example.target))
        return not faults

    def _passage(
        self, line: Line, sentences: Sequence[Sentence], text: str, favoured: Sequence[Stored] = ()
    ) -> Passage:
        words = [word for sentence in sentences for word in sentence.words]
        segment = self._plurals.counted(line.segment._replace(text=text), words)
        match = None if all(map(is_mark, words)) else self._memory.nearest(words, segment, favoured)
        if match and segment.form and not match.pair.stored.has_form(segment.form):
            match = self._plurals.in_form(match, segment.form)
        is_known = bool(
            match
            and match.is_alike
            and match.pair.stored.form
            and match.pair.stored.holds_for(segment)
        )
        doubts = () if is_known else self._plurals.doubts(words, segment)
        return Passage(line, sentences, words, segment, match, doubts=doubts)

    def _guidance(self, tree: Tree, passage: Passage) -> Guidance:
        guidance = self._user_data.guidance(tree)
        if self._model.background and (names := kept_names(self._model, tree.words())):
            guidance = guidance._replace(preferences=names).overruled_by(guidance.preferences)
        return (
            self._with_plurals(tree.words(), passage.segment, guidance)
            if passage.segment.form
            else guidance
        )

    def _with_plurals(self, words: Sequence[str], segment: Segment, guidance: Guidance) -> Guidance:
        """A term's own form outranks a plural form's."""
        forms, enforced = self._plurals.preferences(words, segment), guidance.enforced()
        return guidance.overruled_by([p for p in forms if not any(overlap(p, e) for e in enforced)])

    def _part(self, tree: Tree, guidance: Guidance, start: int, end: int) -> list[Rendition]:
        found = search(
            self._engine.decoder, excerpt(tree, start, end), _OF_A_PART, guidance.within(start, end)
        )
        return [rendition.moved(start.__add__) for rendition in found]
