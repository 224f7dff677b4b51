from typing import TypeAlias

from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.treelets.query import Treelet

_Occurrence: TypeAlias = tuple[list[int], list[int], float, list[int]]
_Votes: TypeAlias = list[tuple[int, float]]

class Poll:
    def __init__(self, records: Ints, store: Store, weights: dict[str, float]) -> None: ...
    def hold(
        self,
        nodes: list[tuple[int, int, int, bool, str, str]],
        parents: list[int],
        treelets: list[Treelet],
    ) -> tuple[list[_Occurrence], list[tuple[_Votes, _Votes]]]: ...
