"""The `default` preset."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from ebmt_tsc.lm.model import LanguageModel
from ebmt_tsc.lm.scorer import Scorer
from ebmt_tsc.result import Method
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import ROOT, Tree
from ebmt_tsc.text.tokenise import literal_key, matching_key
from ebmt_tsc.tsc.chart.corpus import Corpus
from ebmt_tsc.tsc.chart.effort import Effort
from ebmt_tsc.tsc.chart.engine import Engine
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS, load_weights
from ebmt_tsc.tsc.derivation import Derivation, TargetWord


class ChartDecoder:
    """Searches all forests with the model's weights, or with `weights`."""

    def __init__(
        self, model: Model, effort: Effort | None = None, weights: Mapping[str, float] | None = None
    ) -> None:
        self._store = store = model.store
        table = store.models.tables.words
        if table.shape[0]:
            scorer = Scorer(table)
        else:
            own = LanguageModel(model.language_model)
            scorer = Scorer(table, own.by_ids(store.target_words.words), own.order)
        weights = weights or load_weights(model.folder)
        self._effort = (effort or Effort.of()).for_corpus(len(store.origins.line))
        self._corpus = Corpus(store, scorer)
        ordered = [weights[name] for name in DEFAULT_WEIGHTS]
        self._engine = Engine(self._corpus, model.dictionary(), ordered, self._effort)

    def decode(self, tree: Tree, count: int = 1) -> list[tuple[float, Derivation]]:
        """Return up to `count` scored derivations that differ in their words, the best first.

        There are never more than the beam's finalists, so that asking for more changes nothing.
        """
        scores = self._engine.search(tree, self._effort.finalists)[:count]
        return [(score, self._engine.derivation(rank)) for rank, score in enumerate(scores)]

    def finalists(self, tree: Tree) -> Iterator[tuple[list[str], list[float]]]:
        """Yield the words and the feature values of each finalist, the best first."""
        for rank in range(len(self._engine.search(tree, self._effort.finalists))):
            yield self._engine.words(rank), self._engine.features(rank)

    def recall(self, words: Sequence[str]) -> Derivation | None:
        """Return the most frequent stored translation of exactly these words, if there is one.

        Failing that, of the same words around other placeholders. Examples in the input's own case
        come first, and of equally frequent translations the earliest.
        """
        store = self._store
        number = store.source_words.get
        choices = [
            {number(w.lower())}
            if w.isalpha()
            else {number(literal_key(w)), number(matching_key(w))}
            for w in words
        ]
        found = sorted(self._corpus.examples_of(choices))
        if not found:
            return None
        literal = [number(literal_key(word)) for word in words]
        origins = {n: store.origins.example(n) for n in found}
        starts, spelt = store.source.start, "".join(words).replace(" ", "")
        found = (
            [n for n in found if origins[n].source.replace(" ", "") == spelt]
            or [
                n
                for n in found
                if store.source.spelling[starts[n] : starts[n + 1]].tolist() == literal
            ]
            or found
        )
        frequency = Counter(origins[n].target for n in found)
        example = max(found, key=lambda n: frequency[origins[n].target])
        offset = store.source.start.item(example)
        parts = [
            TargetWord(
                store.target_words.words[store.target.word[position]],
                tuple(source - offset for source in store.target.linked(position)),
            )
            for position in range(*store.target.start[example : example + 2])
        ]
        return Derivation(Method.MEMORY, ROOT, 0, len(words), example, tuple(parts))
