"""Repairing a near match: its translation stays, and only what differs is translated."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ebmt_tsc.checks.slots import slot_faults
from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.decoding.derivation import ENFORCED, Derivation, Guidance, Preference
from ebmt_tsc.decoding.rendition import Rendition, below
from ebmt_tsc.decoding.searching import subject_of
from ebmt_tsc.languages.records import language
from ebmt_tsc.markup.brackets import breaks_brackets
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory import weights
from ebmt_tsc.memory.case_and_tags import with_case_followed, with_tags_followed
from ebmt_tsc.memory.compounds import absorbing, in_compounds
from ebmt_tsc.memory.constrained import put_in, unmet_in
from ebmt_tsc.memory.difference import Hunk
from ebmt_tsc.memory.doubts import follows, of_a_hunk_left_alone, of_words_left_in
from ebmt_tsc.memory.edits import Edit, edited
from ebmt_tsc.memory.evidence import CLOSE, Evidence, Fluency
from ebmt_tsc.memory.match import Match
from ebmt_tsc.memory.options import Engine, Option, closed, options
from ebmt_tsc.memory.relinking import relinked
from ebmt_tsc.memory.safe_edits import Plan, SafeEdits
from ebmt_tsc.memory.spelling import Spelling
from ebmt_tsc.result import Doubt, Method
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import ROOT

LEAST_SIMILARITY = 0.7
"""Below this the engine, which draws on the nearest examples too, does better than a repair."""
_MOST_HUNKS, _LONGEST_HUNK, _LONG = 12, 40, 12
_SURE_LINK = 0.15
_NAMES, _NO_NOUNS = ("NNP", "PROPN"), ("V", "JJ", "RB", "AD", "IN", "MD")


def is_worth_repairing(match: Match | None) -> bool:
    """Short of a close match, a short sentence gains nothing by it that the engine does not."""
    if not match or match.similarity < LEAST_SIMILARITY:
        return False
    return match.is_alike or match.similarity >= CLOSE or len(match.words) >= _LONG


class Repair(NamedTuple):
    """A repaired match, and the features by which it competes with the engine's translation.

    It `is_plain` if one name or well-known noun took the place of another.
    """

    rendition: Rendition
    features: dict[str, float]
    is_plain: bool


class Repairer:
    """Repairs the matches of one model."""

    def __init__(self, model: Model, checks: Checks) -> None:
        self._model, self._checks, self._glosses = model, checks, checks.glosses
        source, self._target = model.text.source_lang, language(model.text.target_lang)
        spelling = Spelling(model.store, language(source))
        self.safe_edits = SafeEdits(spelling, self._glosses, model)

    def without_engine(self, match: Match, enforced: Sequence[Preference]) -> Rendition | None:
        """Return the stored translation if it needs only other values, names, marks or terms."""
        if not self.safe_edits.may_suffice(match) or (plan := self.safe_edits.plan(match)).hunks:
            return None
        found = self._finished(match, plan, enforced)
        return None if self._breaks_slots(match, found) else found

    def ranked(
        self, match: Match, engine: Engine, guidance: Guidance, others: list[Rendition]
    ) -> list[Rendition]:
        """Put the repaired match before or after the `others`, which are the engine's."""
        if not (repair := self.repair(match, engine, guidance)):
            return others
        ours, theirs = (
            self._checks.grave_faults(subject_of(match.words, guidance, found))
            for found in (repair.rendition, engine.whole[0])
        )
        wins = repair.is_plain or weights.weighted(weights.OF_A_REPAIR, repair.features) > 0
        if ours < theirs or (wins and ours == theirs):
            return below([repair.rendition], others)
        return below(others[:1], below([repair.rendition], others[1:]))

    def repair(self, match: Match, engine: Engine, guidance: Guidance) -> Repair | None:
        """Make the best edit for each hunk, or name the hunk if no edit is likely to help."""
        match = self.relinked(match)
        plan, evidence = self.safe_edits.plan(match), self.evidence(match, engine)
        hunks = closed(match, plan.hunks)
        if len(hunks) > _MOST_HUNKS or any(len(h.given) > _LONGEST_HUNK for h in hunks):
            return None
        merits, plain, doubts = list[float](), list[bool](), list[Doubt]()
        for hunk in hunks:
            found = self.options(match, hunk, engine, plan)
            swaps = [option for option in found if self._is_swap(match, hunk, option)]
            swaps += self._with_agreement(match, hunk, swaps, found)
            sound = swaps or [o for o in found if _carries_slots(match, hunk, o.edit)]
            scores = [
                weights.weighted(weights.OF_AN_OPTION, evidence.of_an_option(hunk, option))
                for option in sound
            ]
            is_due = bool(swaps) or not _carries_slots(match, hunk, Edit((), 0))
            is_made = bool(scores) and (is_due or max(scores) > 0)
            if is_made:
                best = sound[scores.index(max(scores))].edit
                plan.edits.append(absorbing(match, best, plan.taken()))
                doubts += of_words_left_in(match, hunk, plan.edits[-1], self._glosses)
                plan.places |= dict.fromkeys(set(hunk.stored) - plan.places.keys(), ())
            else:
                doubts += of_a_hunk_left_alone(match, hunk)
            merits.append(max(scores) if is_made else 0.0)
            plain.append(bool(swaps) and _is_noun(match, hunk.given[0], engine))
        plan.changes_words, enforced = True, guidance.enforced()
        done = self._finished(match, plan, enforced)._replace(doubts=doubts)
        new = [
            p for p in enforced if any(i in h.given for h in hunks for i in range(p.start, p.end))
        ]
        new += [p for p in guidance.preferences if p.gaps and p.margin >= ENFORCED and p.words()]
        if self._checks.forbidden(subject_of(match.words, guidance, done)):
            return None
        if self._breaks_slots(match, done) or unmet_in(done.texts(), new, self._model):
            return None
        return Repair(done, evidence.of_a_repair(done, merits), plain == [True])

    def relinked(self, match: Match) -> Match:
        """Return a match with the links that a repair goes by."""
        return replace(match, pair=relinked(match.pair, self._glosses))

    def options(self, match: Match, hunk: Hunk, engine: Engine, plan: Plan) -> list[Option]:
        """Return the edits that could follow a hunk."""
        found = [
            o
            for o in options(match, hunk, engine, plan.taken())
            if self._is_sound(o.edit) and follows(match, hunk, o.edit, self._glosses)
        ]
        return found + list(in_compounds(match, hunk, engine, plan.taken(), self._glosses))

    def evidence(self, match: Match, engine: Engine) -> Evidence:
        """Return what judges the edits of a match."""
        return Evidence(match, engine.whole, self._glosses, self._fluency)

    @cached_property
    def _fluency(self) -> Fluency:
        return Fluency(self._model.store)

    def _finished(self, match: Match, plan: Plan, enforced: Sequence[Preference]) -> Rendition:
        example, scores = match.pair.stored.example, {"similarity": match.similarity}
        root = Derivation(Method.MEMORY, ROOT, 0, len(match.words), example, (), scores)
        found = edited(match.pair, plan.edits, plan.places, root, self._target)
        if lacking := unmet_in(found.texts(), enforced, self._model):
            put_in(self.relinked(match), plan, lacking, self._glosses, self._model)
        if plan.changes_words or lacking:
            root = root._replace(method=Method.NEAR if plan.changes_words else Method.MEMORY)
            found = edited(match.pair, plan.edits, plan.places, root, self._target)
        return with_tags_followed(match, plan, with_case_followed(match, found, self._model))

    def _is_sound(self, edit: Edit) -> bool:
        """An unknown function word is better left out, and named, than copied."""
        copied = (w.text for w in edit.words if w.writer and w.writer.method is Method.COPY)
        return all(self._glosses.is_content(w.lower()) or not w.isalpha() for w in copied)

    def _is_swap(self, match: Match, hunk: Hunk, option: Option) -> bool:
        """Return whether it puts one content word's translation in the very place of another's."""
        if not (option.is_narrow and len(hunk.stored) == len(hunk.given) == 1):
            return False
        pair, (removed, _, words, _) = match.pair, option.edit
        old, new = pair.source[hunk.stored[0]].lower(), match.words[hunk.given[0]].lower()
        if not (removed and words and all(map(self._glosses.is_content, (old, new)))):
            return False
        ours, theirs = self._glosses.of(old), self._glosses.of(new)
        return (
            list(removed) == pair.linked[hunk.stored[0]]
            and removed[-1] - removed[0] == len(removed) - 1
            and all(word.sources for word in words)
            and all(
                _translates(ours.translations, pair.plain[j])
                or ours.shows_in(pair.plain[j].lower())
                for j in removed
            )
            and all(
                _translates(theirs.translations, word.text)
                or (not theirs.frequency and match.words[hunk.given[0]].istitle())
                for word in words
            )
            and old[:4] != new[:4]
            and all(pair.sources[j] == (hunk.stored[0],) for j in removed)
        )

    def _with_agreement(
        self, match: Match, hunk: Hunk, swaps: Sequence[Option], found: Sequence[Option]
    ) -> list[Option]:
        """An article or measure word may change too, if the new word was never seen after it."""
        at, pair = swaps[0].edit.at if swaps else 0, match.pair
        if not at or any(
            self._glosses.is_content(pair.keys[i])
            for i in pair.sources[at - 1]
            if i not in hunk.stored
        ):
            return []
        if any(self._fluency.has_seen(pair.plain[at - 1], o.edit.words[0].text) for o in swaps):
            return []
        bare = {(o.edit.removed, *(word.text for word in o.edit.words)) for o in swaps}
        return [
            option
            for option in found
            if option.edit.removed[:1] == (at - 1,)
            and (option.edit.removed[1:], *(word.text for word in option.edit.words[1:])) in bare
        ]

    def _breaks_slots(self, match: Match, found: Rendition) -> bool:
        """A slot that the translator left out or changed stays so, unless the source changed it."""
        ours = slot_faults(" ".join(match.words), " ".join(found.texts()))
        pair = match.pair
        if (
            not found.has_tags
            and "<" in match.text
            and found.texts().count("<") > match.words.count("<")
        ):
            return True  # a broken tag of the translator's would break the new ones
        if breaks_brackets(match.words, found.texts()) > breaks_brackets(pair.source, pair.plain):
            return True
        return not found.words or bool(
            ours and set(ours) - set(slot_faults(" ".join(pair.source), " ".join(pair.plain)))
        )


def _is_noun(match: Match, position: int, engine: Engine) -> bool:
    """In a short sentence only a name counts: there the engine does as well with other nouns."""
    tag, word = engine.tags[position], match.words[position]
    is_name = word[0].isupper() and (position > 0 or tag in _NAMES)
    return is_name or (match.similarity >= CLOSE and not tag.startswith(_NO_NOUNS))


def _translates(translations: dict[str, float], word: str) -> bool:
    return translations.get(word.lower(), 0) >= _SURE_LINK


def _carries_slots(match: Match, hunk: Hunk, edit: Edit) -> bool:
    """Return whether an edit takes out and puts in just the slots that the source did."""

    def slots(words: Iterator[str]) -> list[str]:
        return [word for word in words if kind_of(word) not in (None, "newline")]

    written = [word.text for word in match.pair.target]
    old = slots(match.pair.source[i] for i in hunk.stored if match.pair.source[i] in written)
    new = slots(match.words[j] for j in hunk.given)
    gone, added = slots(written[j] for j in edit.removed), slots(w.text for w in edit.words)
    return sorted(old + added) == sorted(new + gone)
