"""BLEU by how near the memory's best match is, beside that match left alone."""

from __future__ import annotations

import re
import zlib
from collections.abc import Sequence

from rapidfuzz.distance.Levenshtein import normalized_similarity
from rapidfuzz.process import extractOne
from sacrebleu.metrics import BLEU, CHRF

from benchmarks.localised import DataSet

BANDS = {
    "all": (0, 2),
    "85-99": (0.85, 2),
    "70-84": (0.7, 0.85),
    "50-69": (0.5, 0.7),
    "under 50": (0, 0.5),
}
_CODE = re.compile(r"``.+?``|(?::[\w-]+)+:`[^`]+`|`[^`]+`_{0,2}|https?://\S+")


class Bands:
    """Nearness is one less the edit distance in lower-case words over the length.

    A span of code, a link or an address counts as one word, since copying it is free.
    """

    def __init__(self, data: DataSet, part: str) -> None:
        (stored, translations), (sources, references) = data.part("train"), data.part(part)
        memory = [_words(line) for line in stored]
        found = [extractOne(_words(s), memory, scorer=normalized_similarity) for s in sources]
        self.matches = [translations[n] for _, _, n in found]
        self._references = list(map(_evened, references))
        self._members = [
            [n for n, (_, nearness, _) in enumerate(found) if low <= nearness < high]
            for low, high in BANDS.values()
        ]
        self._bleu = BLEU(tokenize={"zh": "zh", "ja": "char"}.get(data.language, "13a"))

    def scores(self, output: Sequence[str]) -> list[float]:
        """Return the BLEU of each band, and then chrF."""
        lines, wanted = list(map(_evened, output)), self._references
        each = [
            self._bleu.corpus_score([lines[n] for n in ns], [[wanted[n] for n in ns]]).score
            if ns
            else 0
            for ns in self._members
        ]
        return [*each, CHRF().corpus_score(lines, [wanted]).score]

    def made_worse(self, output: Sequence[str]) -> list[bool]:
        """Return for each near match of 85 or more whether its chrF fell."""

        def score(lines: Sequence[str], n: int) -> float:
            return CHRF().sentence_score(_evened(lines[n]), [self._references[n]]).score

        return [score(output, n) < score(self.matches, n) for n in self._members[1]]


def _evened(line: str) -> str:
    return _CODE.sub(lambda span: f"X{zlib.crc32(span[0].encode()) % 999:03}", line).replace(
        "’", "'"
    )


def _words(line: str) -> list[str]:
    return re.findall(r"\w+|[^\w\s]", _evened(line).lower())
