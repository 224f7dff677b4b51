import numpy as np
from numpy.typing import NDArray

def symmetrised(
    forward: NDArray[np.int32], backward: NDArray[np.int32]
) -> list[tuple[int, int]]: ...
