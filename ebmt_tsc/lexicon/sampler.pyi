from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.aligner import Counts, Schedule
from ebmt_tsc.lexicon.sentences import Sentences

_Directions: TypeAlias = tuple[NDArray[np.int32], NDArray[np.int32]]

def sample_links(
    source: Sentences,
    target: Sentences,
    vocabularies: tuple[int, int],
    schedule: Schedule,
    counts: Sequence[Counts],
    start: _Directions | None,
) -> _Directions: ...
