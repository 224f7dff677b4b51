"""One passage put to the model: the engine's drafts steer it, and its best answers are judged."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.adviser.attribution import Attribution
from ebmt_tsc.adviser.beam import BeamSearch, Hypothesis
from ebmt_tsc.adviser.guards import fault, names_in
from ebmt_tsc.adviser.loading import NeuralModel
from ebmt_tsc.adviser.ngram_rewards import Backing, Wording
from ebmt_tsc.adviser.pieces import SPACE, text_of
from ebmt_tsc.adviser.stand_ins import StandIns
from ebmt_tsc.adviser.word_rewards import WordRewards, settled_words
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
_WELL_WORN = 8
_ALSO_ATTENDED, _ENOUGH_ATTENTION = 0.5, 0.4
_GRAVE = ("negation", "number", "slot", "term", "forbidden")
_THE_USERS = (Method.TERM, Method.CORRECTION)
_SPACED_BY_HABIT = frozenset((*":;!?%«»…", "..."))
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
    """`drafts` are the engine's translations of the passage, the best first.

    The source words at the positions `insisted` on are treated as terms.
    """

    def __init__(
        self,
        means: Means,
        passage: Passage,
        drafts: Sequence[Rendition],
        insisted: Sequence[int] = (),
    ) -> None:
        self._insisted = insisted
        self._means, self._passage, self._drafts = means, passage, drafts
        self._source, self._target = means.neural.source, means.neural.target
        self._stand_ins = StandIns(
            means.model, passage.words, passage.segment.text, self._source.can_spell
        )
        self._glosses = [means.checks.glosses.of(matching_key(word)) for word in passage.words]
        self._texts = list(map(self._stand_ins.text_of, drafts))
        self._is_shouted = is_shouted(means.model, passage.segment.text)
        self._given = self._with_terms()
        self._pieces = self._source.of(self._stand_ins.joined(self._given))
        self._ours, best = text_of(self._target.of(self._texts[0])), drafts[0]
        self._required = [
            squeezed(*(self._stand_ins.shown(word.text) for word in run))
            for step, run in groupby(best.words, lambda word: word.step)
            if best.steps[step].method in _THE_USERS
        ]
        self._names = set() if self._is_shouted else names_in(passage.words, best)
        self._of_a_word = cache(self._backed)
        self._spellings = {text_of(self._target.of(word)): word for word in best.texts()}

    def candidates(self, weights: Mapping[str, float], most: int) -> list[Candidate]:
        """Return the engine's best and up to `most` of the model's; none if it is too long."""
        means, passage, best = self._means, self._passage, self._drafts[0]
        drafts = list(map(self._target.of, self._texts))
        room = min(_LONGEST, means.neural.network.longest - len(means.neural.prompt) - 1)
        if max(len(self._pieces), len(drafts[0])) >= room:
            return []
        stored = self._target.of(passage.match.pair.stored.example.target if passage.match else "")
        backing = list(map(self._backing, self._drafts, self._texts))
        wording = Wording(drafts, backing, stored, passage.similarity(), weights)
        split = self._stand_ins.split
        words = WordRewards(passage.words, self._glosses, best, means.fluency, split, weights)
        search = BeamSearch(means.neural, wording, words, self._may_end)
        own, ended = search.run(self._pieces, drafts[0])
        variants = (v for h in ended for v in h.variants() if self._may_end(v.pieces[:-1]))
        others = sorted((*ended, *variants), key=lambda h: -h.score)
        attribution = Attribution(
            means.model.store, means.checks.glosses, passage.words, self._drafts
        )
        faults = self._faults(best)
        found = {self._finished(best): self._candidate(wording, words, own, best, faults)}
        for hypothesis in others[: 2 * most]:
            if len(found) > most:
                break
            advised = attribution.rendition(list(self._words(hypothesis)))
            if not advised.words or (text := self._finished(advised)) in found:
                continue
            theirs = self._faults(advised)
            if not (
                any(theirs[kind] > faults[kind] for kind in _GRAVE)
                or unmet(passage.guidance.enforced(), advised.texts())
                or fault(passage.words, best, advised, means.scripts)
            ):
                found[text] = self._candidate(wording, words, hypothesis, advised, theirs)
        return list(found.values())

    def overruled(self, found: Rendition) -> list[int]:
        """Return the source words for which a translation lacks the memory's well-worn term."""
        lower, glosses = " ".join(found.texts()).lower(), self._glosses
        settled = settled_words(glosses, self._drafts[0])
        return [
            i
            for i in settled
            if glosses[i].frequency >= _WELL_WORN and not glosses[i].shows_in(lower)
        ]

    def _with_terms(self) -> list[str]:
        """Put terms and corrected phrases in the source, where the model copies them.

        No reward could make it choose a word that it finds wholly unlikely.
        """
        given, source = list(self._stand_ins.words), list(self._passage.words)
        if self._is_shouted:  # it reads capitals badly
            given, source = (
                [w.lower() if w.isalpha() else w for w in own] for own in (given, source)
            )
        for term in sorted(self._passage.guidance.enforced(), key=lambda p: p.start - p.end):
            span, target = slice(term.start, term.end), " ".join(w.text for w in term.words())
            is_free = given[span] == source[span]
            if (
                term.method in _THE_USERS
                and not term.gaps
                and is_free
                and self._source.can_spell(target)
            ):
                given[span] = [target, *[""] * (term.end - term.start - 1)]
        for word in self._drafts[0].words:
            for i in set(word.sources).intersection(self._insisted):
                if self._glosses[i].shows_in(word.text.lower()) and given[i] == source[i]:
                    given[i] = word.text if self._source.can_spell(word.text) else given[i]
        return given

    def _finished(self, found: Rendition) -> str:
        """Two translations may differ only in what the memory's habits settle."""
        passage = self._passage
        return "".join(
            polished(self._means.model, found, passage.words, passage.segment.text).texts()
        )

    def _backing(self, draft: Rendition, text: str) -> list[Backing]:
        """Give each piece the backing of the word in which it stands."""
        of_words = defaultdict[str, list[Backing]](list)
        for word in draft.words:
            is_fixed = draft.steps[word.step].method in _THE_USERS
            backing, runs = self._of_a_word(word.text, word.sources, is_fixed)
            for run in runs:
                of_words[run].append(backing)
        found = []
        for chunk in text.split():
            inside = [of_words[run].pop(0) for run in _LETTERS.findall(chunk) if of_words[run]]
            if not inside:  # the habits have made a compound of two words
                parts = (run for run in of_words if run.istitle() and run.lower() in chunk.lower())
                inside = [backing for run in parts for backing in of_words[run]]
            own = max(inside, key=lambda b: (b.is_required, b.sure), default=Backing())
            found += [own] * len(self._target.of_a_chunk(chunk))
        return found

    def _backed(
        self, word: str, sources: Sequence[int], is_fixed: bool
    ) -> tuple[Backing, list[str]]:
        """Return a word's backing, and its runs of letters as the model sees them."""
        shown, glosses = self._stand_ins.shown(word), [self._glosses[i] for i in sources]
        shares = [(g.translations.get(word.lower(), 0.0), g.frequency) for g in glosses]
        is_required = is_fixed or shown != word or bool(kind_of(word)) or word in self._names
        is_copied = word in self._passage.words and word.isalpha() and not any(p for p, _ in shares)
        sure = max((p**1.5 * n / (p * n + 1) for p, n in shares), default=0.0)
        return Backing(sure, is_copied and not is_required, is_required), _LETTERS.findall(shown)

    def _may_end(self, pieces: Sequence[str]) -> bool:
        """It must be long enough, begin and close like the engine's, and keep what it must."""
        text, ours = text_of(pieces), self._ours
        return (
            len(text) >= _SHORTEST_SHARE * min(len(ours), len(self._stand_ins.text))
            and _closing(text) in (_closing(ours), _closing(self._stand_ins.text))
            and text[:1].islower() in (ours[:1].islower(), self._stand_ins.text[:1].islower())
            and self._stand_ins.are_all_in(text)
            and all(name in text or not self._target.can_spell(name) for name in self._names)
            and all(self._glosses[i].shows_in(text.lower()) for i in self._insisted)
            and all(phrase in squeezed(text) for phrase in self._required)
        )

    def _words(self, hypothesis: Hypothesis) -> Iterator[TargetWord]:
        """Yield its words, each linked to the source words that its pieces attended to most."""
        pieces, stand_ins = hypothesis.pieces[:-1], self._stand_ins
        text = "".join(pieces).replace(SPACE, " ")
        owners = [n for n, piece in enumerate(pieces) for _ in piece]
        attention, before, last = self._attention(hypothesis).tolist(), "", -1
        for word, start, end in stand_ins.words_of(text):
            rows = attention[owners[start] : owners[end - 1] + 1]
            shares = list(map(sum, zip(*rows, strict=True)))
            likeliest = sorted(range(len(shares)), key=shares.__getitem__, reverse=True)[:2]
            sources = [i for i in likeliest if shares[i] >= _ALSO_ATTENDED * shares[likeliest[0]]]
            is_glued = start == last and not _SPACED_BY_HABIT.intersection((before, word))
            spelt = self._spellings.get(word, word)
            yield TargetWord(spelt, tuple(sorted(sources)), gap="" if is_glued else None)
            before, last = word, end

    def _attention(self, hypothesis: Hypothesis) -> NDArray[np.float64]:
        """Return how much each piece attended to each source word."""
        skipped = len(self._means.neural.prompt)
        return np.array(hypothesis.attention)[:, skipped:-1] @ self._membership

    @cached_property
    def _membership(self) -> NDArray[np.float64]:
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
        self,
        wording: Wording,
        words: WordRewards,
        hypothesis: Hypothesis,
        found: Rendition,
        faults: Counter[str],
    ) -> Candidate:
        is_ours, pieces = found is self._drafts[0], hypothesis.pieces
        linked = {i for word in found.words for i in word.sources}
        content = [i for i, gloss in enumerate(self._glosses) if gloss.must_show]
        shortfall = len("".join(self._drafts[0].texts())) - len("".join(found.texts()))
        attended = self._attention(hypothesis).sum(axis=0)[content] / _ENOUGH_ATTENTION
        features = {
            **wording.features(pieces, hypothesis.log_probabilities),
            **words.features(text_of(pieces[:-1])),
            "ours": is_ours,
            "ours_near": is_ours * self._passage.similarity(),
            "shortfall": max(0, shortfall),
            "advised_words": sum(found.steps[w.step].method is Method.ADVISER for w in found.words),
            "unlinked": sum(i not in linked for i in content),
            "unattended": float(np.maximum(0, 1 - attended).sum()),
            "omission": faults["omission"] * (not is_ours),
            "untranslated": faults["untranslated"],
            "negation": faults["negation"],
        }
        return Candidate(found, features)


def _closing(text: str) -> str:
    return text[-1] if text.endswith(tuple(".:?!,;")) else ""
