from collections.abc import Sequence

from ebmt_tsc.store.examples import Store

class NearestSources:
    def __init__(self, store: Store, examples: int) -> None: ...
    def find(self, words: Sequence[int], count: int) -> list[tuple[float, int]]: ...
