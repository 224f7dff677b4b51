"""A model's corrections and terms, kept in step with the database and ready to apply."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import TYPE_CHECKING

from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.decoding.derivation import (
    ENFORCED,
    UNGUIDED,
    Guidance,
    Preference,
    TargetWord,
    overlap,
)
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.languages.markup_setting import markup_setting
from ebmt_tsc.learning.constraints.glossary import Glossary
from ebmt_tsc.learning.constraints.learnt_tscs import LearntTscs
from ebmt_tsc.learning.constraints.margins import Margins
from ebmt_tsc.learning.stored.cooccurrences import Cooccurrences
from ebmt_tsc.learning.stored.corrections import StoredCorrection
from ebmt_tsc.learning.stored.database import Database
from ebmt_tsc.memory.corrections import Corrections
from ebmt_tsc.result import Example, Method, Term
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.scripts import units
from ebmt_tsc.text.tokenise import tidy

if TYPE_CHECKING:
    from ebmt_tsc.learning.constraints.learnt_patterns import LearntPatterns

_REPETITION_PENALTY = -8.0


class UserData:
    """A model's corrections and terms. `refresh` reads what any process has written since."""

    def __init__(
        self, model: Model, checks: Checks, patterns: LearntPatterns | None = None
    ) -> None:
        self.database = Database(model.folder, Languages(*model.text.codes))
        self.corrections: dict[int, StoredCorrection] = {}
        self.as_memory = Corrections()
        self.cooccurrences = Cooccurrences()
        self._terms: dict[int, Term] = {}
        self._language = model.text.source_lang
        self._markup = markup_setting(self._language, model.text.target_lang)
        self._glossary, self._forbidden = Glossary(self._language), Glossary(self._language)
        self._tscs = LearntTscs(model, checks)
        self._indexes: list[LearntTscs | LearntPatterns] = [self._tscs, *filter(None, [patterns])]
        self._store = model.store
        self._words: Counter[str] = Counter()
        self._margins: Margins | None = None
        self.version: tuple[int, ...] = (-1,)
        """Changes whenever `refresh` finds a change."""

    def refresh(self) -> None:
        """Read only what has changed."""
        database = self.database
        if (version := database.version()) == self.version:
            return
        is_same_file = version[0] == self.version[0]
        database.require_languages()
        for correction in [] if is_same_file else list(self.corrections.values()):
            self._forget(correction)
        for correction in database.corrections(max(self.corrections, default=0)):
            self._remember(correction)
        for number in database.missing("corrections", self.corrections):
            self._forget(self.corrections[number])
        for number in [] if is_same_file else list(self._terms):
            self._listing(self._terms[number]).remove(self._terms.pop(number))
        for term in database.terms(max(self._terms, default=0)):
            self._terms[term.id] = term
            self._listing(term).add(term)
        for number in database.missing("terms", self._terms):
            self._listing(self._terms[number]).remove(self._terms.pop(number))
        self.version = version

    def has_terms(self) -> bool:
        """Return whether any term is listed."""
        return bool(self._terms)

    def corrections_of(self, segment: Segment) -> list[StoredCorrection]:
        """Return the corrections that a new one of `segment` would replace."""
        found = self.as_memory.with_source(text := segment.text.strip())
        if self.corrections and (evened := tidy(text, self._language)) != text:
            found += [stored for stored in self.as_memory.with_source(evened) if stored.is_evened]
        return [
            self.corrections[stored.example.line]
            for stored in found
            if (stored.context, stored.form) == (segment.context, segment.form)
            and not stored.is_part
        ]

    @contextmanager
    def without(self, replaced: Sequence[StoredCorrection]) -> Iterator[None]:
        """Set aside some corrections, which a new one is about to replace."""
        for correction in replaced:
            self._forget(correction)
        try:
            yield
        finally:
            for correction in replaced:
                self._remember(correction)

    def of_terms(self, words: Sequence[str]) -> Guidance:
        """Return the glossary's constraints on some words. This needs no parse."""
        if not self._terms:
            return UNGUIDED
        leaves, kept = [Tree("NN", word) for word in words], list[Preference]()
        for term in self._glossary.matches(leaves):
            if not any(overlap(term, longer) for longer in kept):
                kept.append(term)
        return Guidance(kept, None, [term.example for term in self._forbidden.matches(leaves)])

    def guidance(self, tree: Tree) -> Guidance:
        """Return what applies to a sentence. No two that are enforced contradict each other.

        A correction's TSC outranks a term wherever it outranks the corpus, and is then enforced.
        But a correction of some of a term's words, made elsewhere, says nothing about the term.
        """
        if not (self.corrections or self._terms):
            return UNGUIDED
        leaves = tree.leaves()
        if not self._margins:
            self._margins = Margins(self._store, self.corrections, self._words, self.cooccurrences)
        learnt, wording, _ = (
            self._tscs.matches(tree, leaves, self._margins) if self.corrections else UNGUIDED
        )
        terms = self._glossary.matches(leaves)
        forbidden = [term.example for term in self._forbidden.matches(leaves)]
        if not (learnt or terms):
            return Guidance((), wording, forbidden)
        contested = [
            tsc._replace(margin=ENFORCED)
            for tsc in learnt
            if 0 < tsc.margin < ENFORCED
            and any((t.start, t.end) == (tsc.start, tsc.end) for t in terms)
        ]
        firm = [tsc for tsc in learnt if tsc.margin >= ENFORCED]
        longer = [
            term
            for term in terms
            if not any(t.start <= term.start and term.end <= t.end for t in (*firm, *contested))
        ]
        kept, owners = [], dict[int, Example]()
        for preference in dict.fromkeys([*longer, *firm, *contested, *terms, *learnt]):
            own = [
                i
                for i in range(preference.start, preference.end)
                if not any(a <= i < b for a, b in preference.gaps)
            ]
            rivals = {owners[i] for i in own if i in owners}
            if not rivals or (
                rivals == {preference.example} and preference.method is not Method.TERM
            ):
                kept.append(preference)
                if preference.margin >= ENFORCED:
                    owners |= dict.fromkeys(own, preference.example)
        return Guidance(
            kept, {**(wording or {}), **_repetition_penalties(Guidance(kept).enforced())}, forbidden
        )

    def _listing(self, term: Term) -> Glossary:
        return self._forbidden if term.is_forbidden else self._glossary

    def _remember(self, correction: StoredCorrection) -> None:
        self.corrections[correction.id] = correction
        self.as_memory.add(correction.pair(self._markup), correction.stored())
        self.cooccurrences.toggle(correction)
        for index in self._indexes:
            index.add(correction)
        self._words.update(correction.analysis.keys)
        self._margins = None

    def _forget(self, correction: StoredCorrection) -> None:
        del self.corrections[correction.id]
        self.as_memory.remove(correction.id)
        self.cooccurrences.toggle(correction)
        for index in self._indexes:
            index.remove(correction)
        self._words.subtract(correction.analysis.keys)
        self._margins = None


def _repetition_penalties(enforced: Sequence[Preference]) -> dict[tuple[str, ...], float]:
    """Penalise a neighbour that repeats a unit of an enforced phrase.

    An example's word for `the light` in `turn off the light` may hold the verb's translation too.
    """
    penalties: dict[tuple[str, ...], float] = {}
    for preference in enforced:
        own = [u for p in preference.parts if isinstance(p, TargetWord) for u in units(p.text)]
        around = {pair for unit in own for pair in ((own[-1], unit), (unit, own[0]))}
        penalties |= dict.fromkeys(around.difference(pairwise(own)), _REPETITION_PENALTY)
    return penalties
