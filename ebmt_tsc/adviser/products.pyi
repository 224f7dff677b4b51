import numpy as np
from numpy.typing import NDArray

class Linear:
    def __init__(
        self, weights: NDArray[np.float32], bias: NDArray[np.float32] | None = None
    ) -> None: ...
    def __call__(self, rows: NDArray[np.float32]) -> NDArray[np.float32]: ...
