"""The `default` preset."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from ebmt_tsc.decoding.derivation import UNGUIDED, Derivation, Guidance
from ebmt_tsc.lexicon.inference import Inference
from ebmt_tsc.store.generalising.tables import GENERALISATIONS, generalisations_of
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.regrouping import with_constituents
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.tsc.chart.corpus import Corpus
from ebmt_tsc.tsc.chart.engine import Engine
from ebmt_tsc.tsc.chart.limits import Effort
from ebmt_tsc.tsc.chart.reranking.table import weighted_scorers
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS, load_weights


class ChartDecoder:
    """Searches all forests with the model's weights, or with `weights`."""

    def __init__(
        self, model: Model, effort: Effort | None = None, weights: Mapping[str, float] | None = None
    ) -> None:
        store = model.store
        weights = weights or load_weights(model)
        self._effort = (effort or Effort.of()).for_corpus(len(store.origins.line))
        if not model.has(GENERALISATIONS):
            self._effort = self._effort.of_format_1()
        corpus = Corpus(store, generalisations_of(model), model.scorer())
        ordered = [weights[name] for name in DEFAULT_WEIGHTS]
        dictionary, known = model.dictionary(), store.source_words.words
        inference = Inference(dictionary, known, store.frequency, model.text.source_lang)
        self._engine = Engine(corpus, dictionary, inference, ordered, self._effort)
        self._last: tuple[Tree, Guidance, int] | None = None
        self._scores: list[float] = []

    def decode(
        self, tree: Tree, count: int = 1, guidance: Guidance = UNGUIDED
    ) -> list[tuple[float, Derivation]]:
        """Return up to `count` scored derivations that differ in their words, the best first.

        Any beyond the beam's finalists follow them, so that asking for more changes no rank.
        """
        effort = self._effort
        found = self._ranked(tree, count, guidance, effort.finalists)
        if len(found) == effort.finalists < min(count, effort.alternatives):
            known, lowest = [own.words() for _, own in found], found[-1][0]
            more = self._ranked(tree, count, guidance, effort.alternatives)
            found += [(min(score, lowest), own) for score, own in more if own.words() not in known]
        return found[: min(count, max(effort.finalists, effort.alternatives))]

    def _ranked(
        self, tree: Tree, count: int, guidance: Guidance, finalists: int
    ) -> list[tuple[float, Derivation]]:
        """Asking again about the last tree takes no second search."""
        last = self._last
        if not (last and last[0] is tree and last[1] is guidance and last[2] == finalists):
            phrases = [(p.start, p.end) for p in guidance.enforced() if p.end > p.start + 1]
            forest, self._last = with_constituents(tree, phrases) if phrases else tree, None
            self._scores = self._engine.search(forest, finalists, guidance.preferences)
            self._last = tree, guidance, finalists
        if not (scorers := weighted_scorers(tree, guidance)):
            best = enumerate(self._scores[:count])
            return [(score, self._engine.derivation(n)) for n, score in best]
        found = []
        for rank, score in enumerate(self._scores):
            derivation = self._engine.derivation(rank)
            words = derivation.words()
            reward = sum([weight * scorer(words) for weight, scorer in scorers])
            found.append((score + reward, derivation))
        return sorted(found, key=lambda entry: -entry[0])[:count]

    def finalists(self, tree: Tree) -> Iterator[tuple[list[str], list[float]]]:
        """Yield the words and the feature values of each finalist, the best first."""
        self._last = None
        for rank in range(len(self._engine.search(tree, self._effort.finalists, ()))):
            yield self._engine.words(rank), self._engine.features(rank)
