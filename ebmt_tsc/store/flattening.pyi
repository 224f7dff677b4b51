from collections.abc import Callable, Iterable

from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.syntax.tree import Tree

def listed_nodes(
    trees: Iterable[Tree], describe: Callable[[Tree], tuple[int, int]]
) -> tuple[Ints, list[int]]: ...
