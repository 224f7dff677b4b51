from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.nodes import Nodes

WIDEST_RUN: int

def spans_of(nodes: Nodes, root: int) -> Ints: ...
