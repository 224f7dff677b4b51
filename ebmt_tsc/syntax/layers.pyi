from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float32]

INSTRUCTIONS: tuple[str, ...]

def use_instructions(name: str) -> None: ...
def multiplications_done() -> int: ...
def aligned(rows: int, columns: int) -> _Floats: ...

class Linear:
    inputs: int
    outputs: int
    def __init__(self, weights: _Floats, bias: _Floats | None = None) -> None: ...
    def __call__(self, inputs: _Floats) -> _Floats: ...

class BiLstm:
    project: Linear
    def __init__(self, weights: Mapping[str, _Floats], prefix: str, layer: int = 0) -> None: ...
    def __call__(
        self, projected: _Floats, rows: Sequence[int], lengths: Sequence[int]
    ) -> _Floats: ...
