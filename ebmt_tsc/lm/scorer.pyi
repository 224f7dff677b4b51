from collections.abc import Callable, Sequence

from ebmt_tsc.lm.table import NgramTable

class Scorer:
    order: int
    def __init__(
        self,
        table: NgramTable,
        fallback: Callable[[list[int]], float] | None = None,
        order: int = 0,
    ) -> None: ...
    def score_sentence(self, words: Sequence[int]) -> float: ...
    def score_after(self, context: Sequence[int], words: Sequence[int]) -> float: ...
