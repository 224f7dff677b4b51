from collections.abc import Callable, Sequence

from ebmt_tsc.lm.table import NgramTable

class Scorer:
    def __init__(
        self,
        table: NgramTable,
        fallback: Callable[[list[int]], float] | None = None,
        order: int = 0,
    ) -> None: ...
    def score_sentence(self, words: Sequence[int]) -> float: ...
