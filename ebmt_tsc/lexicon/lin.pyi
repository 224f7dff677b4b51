import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.profiles import Profiles

class Lin:
    def __init__(self, profiles: Profiles) -> None: ...
    def to_every_word(self, key: str, tag: str, word: int) -> NDArray[np.float32]: ...
