from collections.abc import Sequence

from ebmt_tsc.store.treelets.projections import Projections
from ebmt_tsc.store.treelets.query import Treelet

class Traversal:
    def __init__(
        self,
        projections: Projections,
        links: Sequence[tuple[int, int, int, int]],
        maximal: bool,
        most_roots: int = 0,
        most_work: int = 0,
    ) -> None: ...
    def treelets(self, item: int, penalty: int) -> list[Treelet]: ...
