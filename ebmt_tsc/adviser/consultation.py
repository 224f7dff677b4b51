"""One passage put to the model: the engine's drafts steer it, and its best answers are judged."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ebmt_tsc.adviser.attribution import Attribution
from ebmt_tsc.adviser.beam import Hypothesis, beam_search
from ebmt_tsc.adviser.guards import fault
from ebmt_tsc.adviser.loading import NeuralModel
from ebmt_tsc.adviser.ngram_rewards import Backing, Wording
from ebmt_tsc.adviser.pieces import SPACE, text_of
from ebmt_tsc.adviser.stand_ins import StandIns
from ebmt_tsc.checks.suite import OF_FORM, OF_MEANING, Checks
from ebmt_tsc.decoding.all_capitals import is_shouted
from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.decoding.masking import unmet
from ebmt_tsc.decoding.polishing.polish import polished
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.decoding.searching import subject_of
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.evidence import Fluency
from ebmt_tsc.result import Method
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.scripts import squeezed
from ebmt_tsc.text.tokenise import matching_key
from ebmt_tsc.translating.passages import Passage

_LONGEST = 200
"""In pieces. Such models were trained on sentences, and drop parts of anything much longer."""
_SHORTEST_SHARE = 0.7
_FINALISTS = 10
_ALSO_ATTENDED = 0.5
_GRAVE = ("negation", "number", "slot", "term", "forbidden")
_THE_USERS = (Method.TERM, Method.CORRECTION)
_SPACED_BY_HABIT = frozenset(":;!?%«»")
_LETTERS = re.compile(r"\w+")


@dataclass(frozen=True)
class Means:
    """What every consultation needs. `scripts` are those of the memory's translations."""

    model: Model
    neural: NeuralModel
    checks: Checks
    fluency: Fluency
    scripts: set[str]


class Candidate(NamedTuple):
    """A translation that the guards let through."""

    rendition: Rendition
    features: dict[str, float]


class Consultation:
    """`drafts` are the engine's translations of the passage, the best first."""

    def __init__(self, means: Means, passage: Passage, drafts: Sequence[Rendition]) -> None:
        self._means, self._passage, self._drafts = means, passage, drafts
        self._source, self._target = means.neural.source, means.neural.target
        self._stand_ins = StandIns(
            means.model, passage.words, passage.segment.text, self._source.can_spell
        )
        self._glosses = [means.checks.glosses.of(matching_key(word)) for word in passage.words]
        self._texts = list(map(self._stand_ins.text_of, drafts))
        self._given = self._with_terms()
        self._pieces = self._source.of(self._stand_ins.joined(self._given))
        self._ours, best = text_of(self._target.of(self._texts[0])), drafts[0]
        self._required = [
            squeezed(*(self._stand_ins.shown(word.text) for word in run))
            for step, run in groupby(best.words, lambda word: word.step)
            if best.steps[step].method in _THE_USERS
        ]
        self._spellings = {text_of(self._target.of(word)): word for word in best.texts()}

    def candidates(self, weights: Mapping[str, float]) -> list[Candidate]:
        """Return the engine's best and then the model's; none if the passage is too long."""
        means, passage, best = self._means, self._passage, self._drafts[0]
        drafts = list(map(self._target.of, self._texts))
        room = min(_LONGEST, means.neural.network.longest - len(means.neural.prompt) - 1)
        if max(len(self._pieces), len(drafts[0])) >= room:
            return []
        stored = self._target.of(passage.match.pair.stored.example.target if passage.match else "")
        backing = list(map(self._backing, self._drafts, self._texts))
        wording = Wording(drafts, backing, stored, passage.similarity(), weights)
        own, others = beam_search(means.neural, self._pieces, drafts[0], wording, self._may_end)
        attribution = Attribution(means.model.store, passage.words, self._drafts)
        faults = self._faults(best)
        found = {self._finished(best): self._candidate(wording, own, best, faults)}
        for hypothesis in others[:_FINALISTS]:
            advised = attribution.rendition(list(self._words(hypothesis)))
            if not advised.words or (texts := self._finished(advised)) in found:
                continue
            theirs = self._faults(advised)
            if not (
                any(theirs[kind] > faults[kind] for kind in _GRAVE)
                or unmet(passage.guidance.enforced(), advised.texts())
                or fault(passage.words, best, advised, means.scripts)
            ):
                found[texts] = self._candidate(wording, hypothesis, advised, theirs)
        return list(found.values())

    def _with_terms(self) -> list[str]:
        """Put each term's translation in the source, where the model copies it and fits it in.

        No reward could make it choose a word that it finds wholly unlikely.
        """
        given, source = list(self._stand_ins.words), list(self._passage.words)
        if is_shouted(self._means.model, self._passage.segment.text):  # it reads capitals badly
            given, source = (
                [w.lower() if w.isalpha() else w for w in own] for own in (given, source)
            )
        for term in sorted(self._passage.guidance.enforced(), key=lambda p: p.start - p.end):
            span, target = slice(term.start, term.end), " ".join(w.text for w in term.words())
            is_free = given[span] == source[span]
            if term.method is Method.TERM and is_free and self._source.can_spell(target):
                given[span] = [target, *[""] * (term.end - term.start - 1)]
        return given

    def _finished(self, found: Rendition) -> tuple[str, ...]:
        """Two translations may differ only in what the memory's habits settle."""
        passage = self._passage
        return tuple(
            polished(self._means.model, found, passage.words, passage.segment.text).texts()
        )

    def _backing(self, draft: Rendition, text: str) -> list[Backing]:
        """Give each piece the backing of the word in which it stands."""
        source, of_words = self._passage.words, dict[str, Backing]()
        for word in draft.words:
            lower, shown = word.text.lower(), self._stand_ins.shown(word.text)
            glosses = [self._glosses[i] for i in word.sources]
            shares = [(g.translations.get(lower, 0.0), g.frequency) for g in glosses]
            backing = Backing(
                max((p**1.5 * n / (p * n + 1) for p, n in shares), default=0.0),
                word.text in source and word.text.isalpha() and not any(p for p, _ in shares),
                shown != word.text
                or bool(kind_of(word.text))
                or draft.steps[word.step].method in _THE_USERS,
            )
            of_words |= dict.fromkeys(_LETTERS.findall(shown), backing)
        found = []
        for chunk in text.split():
            inside = [of_words[run] for run in _LETTERS.findall(chunk) if run in of_words]
            own = max(inside, key=lambda b: (b.is_required, b.sure), default=Backing())
            found += [own] * len(self._target.of_a_chunk(chunk))
        return found

    def _may_end(self, pieces: Sequence[str]) -> bool:
        """It must be long enough, begin and close like the engine's, and have slots and terms."""
        text, ours = text_of(pieces), self._ours
        return (
            len(text) >= _SHORTEST_SHARE * min(len(ours), len(self._stand_ins.text))
            and _closing(text) in (_closing(ours), _closing(self._stand_ins.text))
            and text[:1].islower() in (ours[:1].islower(), self._stand_ins.text[:1].islower())
            and self._stand_ins.are_all_in(text)
            and all(phrase in squeezed(text) for phrase in self._required)
        )

    def _words(self, hypothesis: Hypothesis) -> Iterator[TargetWord]:
        """Yield its words, each linked to the source words that its pieces attended to most."""
        pieces, stand_ins = hypothesis.pieces[:-1], self._stand_ins
        text = "".join(pieces).replace(SPACE, " ")
        owners = [n for n, piece in enumerate(pieces) for _ in piece]
        skipped = len(self._means.neural.prompt)
        attention = np.array(hypothesis.attention)[:, skipped:-1] @ self._membership()
        before, last = "", -1
        for word, start, end in stand_ins.words_of(text):
            shares = attention[sorted(set(owners[start:end]))].sum(axis=0)
            likeliest = np.argsort(-shares)[:2].tolist()
            sources = [i for i in likeliest if shares[i] >= _ALSO_ATTENDED * shares.max()]
            is_glued = start == last and not _SPACED_BY_HABIT.intersection((before, word))
            spelt = self._spellings.get(word, word)
            yield TargetWord(spelt, tuple(sorted(sources)), gap="" if is_glued else None)
            before, last = word, end

    def _membership(self) -> np.ndarray[tuple[int, int], np.dtype[np.float64]]:
        """Return, for each source piece, 1 at the word in which it ends."""
        words = self._given
        ends = np.cumsum([len("".join(self._source.of(w)).replace(SPACE, "")) for w in words])
        places = np.cumsum([len(piece.replace(SPACE, "")) for piece in self._pieces])
        places += [piece == SPACE for piece in self._pieces]
        return np.eye(len(words))[np.minimum(ends.searchsorted(places), len(words) - 1)]

    def _faults(self, found: Rendition) -> Counter[str]:
        subject = subject_of(self._passage.words, self._passage.guidance, found)
        return Counter(d.kind for d in self._means.checks.run([*OF_MEANING, *OF_FORM], subject))

    def _candidate(
        self, wording: Wording, hypothesis: Hypothesis, found: Rendition, faults: Counter[str]
    ) -> Candidate:
        texts, is_ours = found.texts(), found is self._drafts[0]
        lower, linked = " ".join(texts).lower(), {i for w in found.words for i in w.sources}
        content = [(i, gloss) for i, gloss in enumerate(self._glosses) if gloss.must_show]
        shortfall = len("".join(self._drafts[0].texts())) - len("".join(texts))
        features = wording.features(hypothesis.pieces, hypothesis.log_probabilities) | {
            "ours": is_ours,
            "ours_near": is_ours * self._passage.similarity(),
            "words": len(texts),
            "shortfall": max(0, shortfall),
            "fluency": self._means.fluency.per_unit(texts) * (len(texts) + 1),
            "advised_words": sum(found.steps[w.step].method is Method.ADVISER for w in found.words),
            "glossed": math.fsum(
                g.frequency / (g.frequency + 1) for _, g in content if g.shows_in(lower)
            ),
            "unlinked": sum(i not in linked for i, _ in content),
            "untranslated": faults["untranslated"],
            "negation": faults["negation"],
        }
        return Candidate(found, features)


def _closing(text: str) -> str:
    return text[-1] if text.endswith(tuple(".:?!,;")) else ""
