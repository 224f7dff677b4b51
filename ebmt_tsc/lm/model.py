"""Querying an ARPA or binary model: through KenLM, or our own table where that is missing."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from importlib.util import find_spec
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.arpa import BEGIN, MARKERS, UNKNOWN, escape, read_arpa
from ebmt_tsc.lm.scorer import Scorer
from ebmt_tsc.lm.table import table_of_listed
from ebmt_tsc.markup.placeholders import STAND_INS
from ebmt_tsc.text.encodings import opened

_LN_10 = math.log(10)
_ORDERS = range(2, 7)
_BINARY = b"mmap lm "
_NO_MODEL = "is not an ARPA or KenLM binary model of order 2 to 6"


def _named(word: str) -> str:
    return escape(STAND_INS.get(word, word))


class LanguageModel:
    """P_LM of Liu et al. (2005), equation 5."""

    def __init__(self, path: Path) -> None:
        self._model = _Kenlm(path) if find_spec("kenlm") else _OwnTable(path)
        self.order = self._model.order

    def log_probability(self, words: Iterable[str], *, sentence: bool = False) -> float:
        """Return the natural log probability of a fragment, or of a whole `sentence`."""
        return self._model.score(map(_named, words), sentence)

    def by_ids(self, words: Sequence[str]) -> Callable[[list[int]], float]:
        """Return a function from an n-gram to its last word's natural log probability.

        Ids number the ARPA markers and then `words`.
        """
        return self._model.by_ids([*MARKERS, *map(_named, words)])


class _Kenlm:
    def __init__(self, path: Path) -> None:
        import kenlm

        settings = kenlm.Config()
        settings.show_progress = False
        settings.arpa_complain = kenlm.ARPALoadComplain.NONE
        try:
            self._model = kenlm.Model(str(path), settings)
        except (OSError, UnicodeError) as error:
            detail = re.sub(r".*threw \w+[^.]*\.\s*", "", " ".join(str(error).split()))[:200]
            raise EbmtError.at(path, None, f"{_NO_MODEL} ({detail.rstrip(')')})") from None
        self._new_state = kenlm.State
        self.order: int = self._model.order

    def score(self, names: Iterable[str], is_sentence: bool) -> float:
        score: float = self._model.score(" ".join(names), is_sentence, is_sentence)
        return score * _LN_10

    def by_ids(self, names: Sequence[str]) -> Callable[[list[int]], float]:
        model, new_state = self._model, self._new_state

        def last_word(ids: list[int]) -> float:
            state, after = new_state(), new_state()
            (model.BeginSentenceWrite if ids[0] == BEGIN else model.NullContextWrite)(state)
            score = 0.0
            for number in ids[ids[0] == BEGIN :]:
                score = model.BaseScore(state, names[number], after)
                state, after = after, state
            return score * _LN_10

        return last_word


class _OwnTable:
    def __init__(self, path: Path) -> None:
        with opened(path) as file:
            if file.read(len(_BINARY)) == _BINARY:
                cause = "is a KenLM binary model, and KenLM is not installed"
                remedy = "build with its ARPA file, or use Python 3.11 or 3.12, which have KenLM"
                raise EbmtError.at(path, None, f"{cause}; {remedy}")
        try:
            self._ids, orders = read_arpa(path)
        except EbmtError as error:
            detail = str(error).removeprefix(str(path)).lstrip(",: ")
            raise EbmtError.at(path, None, f"{_NO_MODEL} ({detail})") from None
        self.order = len(orders)
        if self.order not in _ORDERS:
            raise EbmtError.at(path, None, f"{_NO_MODEL} (its order is {self.order})")
        self._scorer = Scorer(table_of_listed(orders))

    def score(self, names: Iterable[str], is_sentence: bool) -> float:
        ids = [self._ids.get(name, UNKNOWN) for name in names]
        return (
            self._scorer.score_sentence(ids) if is_sentence else self._scorer.score_after([], ids)
        )

    def by_ids(self, names: Sequence[str]) -> Callable[[list[int]], float]:
        own = [self._ids.get(name, UNKNOWN) for name in names]
        return lambda ids: self._scorer.score_after([own[n] for n in ids[:-1]], [own[ids[-1]]])
