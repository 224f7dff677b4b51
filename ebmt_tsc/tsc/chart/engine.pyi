from collections.abc import Sequence

from ebmt_tsc.decoding.derivation import Derivation, Preference
from ebmt_tsc.lexicon.dictionary import Dictionary
from ebmt_tsc.lexicon.inference import Inference
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.tsc.chart.corpus import Corpus
from ebmt_tsc.tsc.chart.limits import Effort

class Engine:
    def __init__(
        self,
        corpus: Corpus,
        dictionary: Dictionary,
        inference: Inference,
        weights: Sequence[float],
        effort: Effort,
    ) -> None: ...
    def search(self, tree: Tree, count: int, preferences: Sequence[Preference]) -> list[float]: ...
    def words(self, rank: int) -> list[str]: ...
    def features(self, rank: int) -> list[float]: ...
    def derivation(self, rank: int) -> Derivation: ...
