"""Tree matching, then generation (section 3)."""

from __future__ import annotations

from copy import copy
from functools import lru_cache

from ebmt_tsc.decoding.derivation import UNGUIDED, Derivation, Guidance
from ebmt_tsc.lexicon.similarity import Similarity
from ebmt_tsc.lm.model import LanguageModel
from ebmt_tsc.result import Method
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.heads import paper_tree
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.tsc.paper.forest import Forest, ForestSearch
from ebmt_tsc.tsc.paper.generation import Factors, Generator
from ebmt_tsc.tsc.paper.matching import Matcher

DEFAULT_BEAM = 20
ALL_FACTORS = Factors()


class PaperDecoder:
    """The `paper` preset."""

    def __init__(
        self, model: Model, beam: int | None = None, factors: Factors = ALL_FACTORS
    ) -> None:
        store = model.store
        self._matcher = Matcher(
            store, Similarity(store.profiles, store.source_words), model.dictionary()
        )
        self._language_model, self._beam = LanguageModel(model.language_model), beam or DEFAULT_BEAM
        self._generator = Generator(self._matcher, self._language_model, factors, self._beam)
        self._forest = lru_cache(maxsize=16)(self._best_forest)

    def variant(self, factors: Factors, model: LanguageModel | None = None) -> PaperDecoder:
        """Return a decoder with other generation factors, which reuses this one's forests."""
        other = copy(self)
        other._generator = Generator(
            self._matcher, model or self._language_model, factors, self._beam
        )
        return other

    def decode(
        self, tree: Tree, count: int = 1, guidance: Guidance = UNGUIDED
    ) -> list[tuple[float, Derivation]]:
        """Return up to `count` translations of a parser's tree with their ln Q, the best first.

        The paper's search takes no guidance: it is given its constraints as masked words.
        """
        fragments = self._generator.generate(self._forest(tree))
        return [(f.score, self._generator.derivation(f)) for f in fragments[:count]]

    def _best_forest(self, tree: Tree) -> Forest:
        roots = (self._matcher.input_node(paper_tree(parse)) for parse in tree.parses())
        return max((ForestSearch(self._matcher).with_back_off(r) for r in roots), key=_rank)


def _rank(forest: Forest) -> tuple[int, float]:
    """Of several parses, prefer fewer back-offs, then the highest average matching score."""
    parts = [forest]
    for part in parts:
        parts.extend(part.substitutions.values())
    back_offs = sum(part.method is not Method.TSC for part in parts)
    return -back_offs, sum(part.matching_score for part in parts) / len(parts)
