import numpy as np
from numpy.typing import NDArray

INSTRUCTIONS: range

class Linear:
    def __init__(
        self,
        weights: NDArray[np.float32],
        bias: NDArray[np.float32] | None = None,
        instructions: int = ...,
    ) -> None: ...
    def __call__(self, rows: NDArray[np.float32]) -> NDArray[np.float32]: ...

def normalised(
    rows: NDArray[np.float32], gain: NDArray[np.float32], epsilon: float
) -> NDArray[np.float32]: ...
