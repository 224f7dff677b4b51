"""Querying an ARPA or binary model through KenLM."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import kenlm

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.arpa import BEGIN, MARKERS, escape
from ebmt_tsc.text.placeholders import STAND_INS

_LN_10 = math.log(10)


def _named(word: str) -> str:
    return escape(STAND_INS.get(word, word))


class LanguageModel:
    """P_LM of Liu et al. (2005), equation 5."""

    def __init__(self, path: Path) -> None:
        settings = kenlm.Config()
        settings.show_progress = False
        settings.arpa_complain = kenlm.ARPALoadComplain.NONE
        try:
            self._model = kenlm.Model(str(path), settings)
        except (OSError, UnicodeError) as error:
            detail = re.sub(r".*threw \w+[^.]*\.\s*", "", " ".join(str(error).split()))[:200]
            cause = f"is not an ARPA or KenLM binary model of order 2 to 6 ({detail.rstrip(')')})"
            raise EbmtError.at(path, None, cause) from None
        self.order: int = self._model.order

    def log_probability(self, words: Iterable[str], *, sentence: bool = False) -> float:
        """Return the natural log probability of a fragment, or of a whole `sentence`."""
        score: float = self._model.score(" ".join(map(_named, words)), sentence, sentence)
        return score * _LN_10

    def by_ids(self, words: Sequence[str]) -> Callable[[list[int]], float]:
        """Return a function from an n-gram to its last word's natural log probability.

        Ids number the ARPA markers and then `words`.
        """
        model, names = self._model, [*MARKERS, *map(_named, words)]

        def last_word(ids: list[int]) -> float:
            state, after = kenlm.State(), kenlm.State()
            (model.BeginSentenceWrite if ids[0] == BEGIN else model.NullContextWrite)(state)
            score = 0.0
            for number in ids[ids[0] == BEGIN :]:
                score = model.BaseScore(state, names[number], after)
                state, after = after, state
            return score * _LN_10

        return last_word
