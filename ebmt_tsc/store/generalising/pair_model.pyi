from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.store.arrays import Floats, Ints

PAIR_REACH: int

def pair_scores(weights: Floats, words: Sequence[int], tags: Sequence[int]) -> list[float]: ...
def fit_pairs(
    start: Ints, words: Ints, tags: Ints, answers: NDArray[np.int8], visits: Ints, size: int
) -> Floats: ...
