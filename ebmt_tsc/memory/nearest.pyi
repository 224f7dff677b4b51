from collections.abc import Sequence

from ebmt_tsc.store.examples import Store

class NearestSources:
    def __init__(self, store: Store, examples: int) -> None: ...
    def find(
        self, words: Sequence[int], count: int, ties_only: bool = False
    ) -> list[tuple[float, int]]: ...
