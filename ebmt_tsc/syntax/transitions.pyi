from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.syntax.tree import Tree

class TransitionNetwork:
    def __init__(
        self,
        weights: Mapping[str, NDArray[np.float32]],
        categories: Sequence[str],
        brackets: Sequence[int],
        unary_limit: int,
    ) -> None: ...
    def parse(
        self,
        vectors: NDArray[np.float32],
        sentences: Sequence[Sequence[str]],
        tags: Sequence[Sequence[str]],
    ) -> list[Tree]: ...
