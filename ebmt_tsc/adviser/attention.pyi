import numpy as np
from numpy.typing import NDArray

def attend(
    queries: NDArray[np.float32],
    memory: NDArray[np.float32],
    seen: NDArray[np.int32],
    heads: int,
    bias: NDArray[np.float32] | float,
) -> tuple[NDArray[np.float32], NDArray[np.float32]]: ...
