from ebmt_tsc.store.arrays import Ints

WIDEST_RUN: int

def spans_of(category: Ints, head: Ints, size: Ints, first: Ints, end: Ints, root: int) -> Ints: ...
