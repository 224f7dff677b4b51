"""When the model is asked, and what becomes of its answer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ebmt_tsc.adviser.consultation import Candidate, Consultation, Means
from ebmt_tsc.adviser.guards import scripts_of
from ebmt_tsc.adviser.loading import load
from ebmt_tsc.adviser.weights import WEIGHTS
from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.checks.untranslated import check_untranslated
from ebmt_tsc.decoding.rendition import Rendition, below
from ebmt_tsc.decoding.searching import subject_of
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.memory.evidence import Fluency
from ebmt_tsc.memory.repair import LEAST_SIMILARITY
from ebmt_tsc.memory.weights import weighted
from ebmt_tsc.result import Method
from ebmt_tsc.store.model import Model
from ebmt_tsc.translating.passages import Passage, Passages

DRAFTS = 17
"""How many of the engine's translations steer the model."""
_FINALISTS = 6
_NEARLY_THE_SAME = 0.85
_SAMPLE_OF_WORDS = 2000


class Adviser:
    """A general model for one memory's languages. `name` is its folder, or its name on the hub."""

    def __init__(self, name: str, model: Model, checks: Checks, passages: Passages) -> None:
        neural = load(name, model.text.source_lang, model.text.target_lang)
        words = model.store.target_words.words
        scripts = scripts_of(words[:: 1 + len(words) // _SAMPLE_OF_WORDS])
        self._means = Means(model, neural, checks, Fluency(model.store), scripts)
        self._passages = passages

    def searched(self, passage: Passage, line: Sequence[Passage], count: int) -> list[Rendition]:
        """Return the translations of a passage of a line, the best first, the engine's included."""
        drafts = self._passages.searched(passage, max(count, DRAFTS))
        if len(candidates := self.candidates(passage, line, drafts)) > 1:
            ranked = sorted(map(self._scored, candidates), key=lambda found: -found.score)
            given = [found.texts() for found in ranked]
            drafts = below(ranked, [draft for draft in drafts if draft.texts() not in given])
        return self._passages.with_markup_whole(passage, drafts)[:count]

    def candidates(
        self,
        passage: Passage,
        line: Sequence[Passage],
        drafts: Sequence[Rendition],
        most: int = _FINALISTS,
    ) -> list[Candidate]:
        """Ask the model, unless the passage is better left to the examples."""
        best, near = drafts[0], nearness(line)
        if not _needs_advice(passage, best):
            return []
        is_settled = near >= LEAST_SIMILARITY or best.steps[0].method is Method.NEAR
        subject = subject_of(passage.words, passage.guidance, best)
        if is_settled and not self._means.checks.run([check_untranslated], subject):
            return []
        consultation = Consultation(self._means, passage, drafts)
        found = _favouring_ours(consultation.candidates(WEIGHTS, most), near)
        winner = max(found, key=lambda own: weighted(own.features, WEIGHTS), default=None)
        if winner and (lost := consultation.overruled(winner.rendition)):
            again = Consultation(self._means, passage, drafts, lost).candidates(WEIGHTS, most)
            found = _favouring_ours(again, near) if len(again) > 1 else found
        return found

    def _scored(self, candidate: Candidate) -> Rendition:
        found, features = candidate
        root, *others = found.steps
        if root.method is Method.ADVISED:
            root = root._replace(scores=confidence_scores(features), rule=self._means.neural.name)
        return found._replace(score=weighted(features, WEIGHTS), steps=[root, *others])


def nearness(line: Sequence[Passage]) -> float:
    """Return how near the memory came to all of a line's passages, from 0 to 1."""
    total = sum(len(passage.words) for passage in line)
    return sum(passage.similarity() * len(passage.words) for passage in line) / max(total, 1)


def confidence_scores(features: Mapping[str, float]) -> dict[str, float]:
    """Return what the confidence in an advised translation goes by."""
    return {
        "likelihood": features["likelihood"] / features["pieces"],
        "supported": 1 - features["advised_words"] / features["words"],
        "agreement": features.get("ngram", 0) / features["pieces"],
    }


def _favouring_ours(found: list[Candidate], near: float) -> list[Candidate]:
    for _, features in found[:1]:
        features["ours_close"] = near >= LEAST_SIMILARITY
    return found


def _needs_advice(passage: Passage, best: Rendition) -> bool:
    """A good repair stands, and so does whatever is near to a sentence that the user corrected."""
    match, similarity = passage.match, passage.similarity()
    if best.steps[0].method in (Method.NEAR, Method.MEMORY) and (
        not best.doubts or similarity >= _NEARLY_THE_SAME
    ):
        return False
    if match and match.pair.stored.is_correction() and similarity >= LEAST_SIMILARITY:
        return False
    kinds = list(map(kind_of, passage.words))
    is_language = (w[0].isalpha() and not k for w, k in zip(passage.words, kinds, strict=True))
    return "newline" not in kinds and any(is_language)
