"""What the memory says of a translation's whole words: its language model and its word table."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ebmt_tsc.adviser.guards import marks_in
from ebmt_tsc.adviser.ngram_rewards import END
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.memory.evidence import Fluency
from ebmt_tsc.memory.weights import weighted
from ebmt_tsc.store.glosses import Gloss

_CONTEXT = 4
_LONG_WORD, _ENDING = 5, 2
_OFTEN, _MOSTLY = 3, 0.8


class Progress(NamedTuple):
    """A translation's last words, and what it has used up.

    `shown` and `listed` have a bit for each source word. `marks` has its slots too.
    """

    context: tuple[str, ...] = ()
    shown: int = 0
    listed: int = 0
    marks: tuple[str, ...] = ()
    long_words: tuple[str, ...] = ()


class _Chunk(NamedTuple):
    """`shows` names a feature for each source word that it seems to translate."""

    words: tuple[str, ...]
    features: dict[str, float]
    shows: list[tuple[int, str, float]]
    lists: list[tuple[int, float]]
    marks: list[str]
    long_words: list[str]


class WordRewards:
    """Scores a chunk, the text between two spaces, once it is finished. `split` gives its words."""

    def __init__(
        self,
        source: Sequence[str],
        glosses: Sequence[Gloss],
        best: Rendition,
        fluency: Fluency,
        split: Callable[[str], Sequence[str]],
        weights: Mapping[str, float],
    ) -> None:
        self._source, self._glosses, self._split = source, glosses, split
        self._fluency, self._weights = fluency, weights
        self._marks = Counter(marks_in(source)) | Counter(marks_in(best.texts()))
        self._long_words = Counter(_long(best.texts()))
        self._drafted: list[list[str]] = [[] for _ in source]
        for word in best.words:
            for i in word.sources:
                self._drafted[i] += _long([word.text])
        self._settled = settled_words(glosses, best)
        self._chunk = cache(self._read)

    def gain(self, before: Progress, chunk: str) -> tuple[float, Progress]:
        """Return what a chunk, or `END`, adds to the score."""
        features, after = self._step(before, chunk)
        return weighted(features, self._weights), after

    def features(self, text: str) -> dict[str, float]:
        """Return the features whose weighted sum is the sum of a whole translation's gains."""
        total, progress = defaultdict[str, float](float), Progress()
        for chunk in (*text.split(), END):
            features, progress = self._step(progress, chunk)
            for name, value in features.items():
                total[name] += value
        return total

    def _step(self, before: Progress, text: str) -> tuple[dict[str, float], Progress]:
        if text == END:
            return {"fluency": self._fluency.after(before.context, (), ends=True)}, before
        chunk, (context, shown, listed, marks, long_words) = self._chunk(text), before
        features = defaultdict(float, chunk.features)
        features["fluency"] += self._fluency.after(context, chunk.words)
        taken = set()  # a word that the source has twice must show twice
        for i, name, value in chunk.shows:
            if not shown >> i & 1 and self._source[i] not in taken:
                features[name] += value
                features["settled"] += name == "glossed" and i in self._settled
                shown |= 1 << i
                taken.add(self._source[i])
        if free := [(value, -i) for i, value in chunk.lists if not listed >> i & 1]:
            features["listed"], listed = max(free)[0], listed | 1 << -max(free)[1]
        for mark in chunk.marks:
            features["spare_marks"] += marks.count(mark) >= self._marks[mark]
            marks = tuple(sorted((*marks, mark)))
        for word in chunk.long_words:
            features["repeated"] += long_words.count(word) >= max(1, self._long_words[word])
            long_words += (word,)
        context = (*context, *chunk.words)[-_CONTEXT:]
        return features, Progress(context, shown, listed, marks, long_words)

    def _read(self, text: str) -> _Chunk:
        words = tuple(self._split(text))
        lower, of_letters = " ".join(words).lower(), [w for w in words if w.isalpha()]
        shows, lists, plain = [], [], [word.lower() for word in of_letters]
        for i, gloss in enumerate(self._glosses):
            trust = gloss.frequency / (gloss.frequency + 1)
            if not gloss.must_show:
                continue
            if gloss.shows_in(lower):
                shows.append((i, "glossed", trust) if trust else (i, "cognate", 1.0))
            elif any(stem in lower for stem in self._drafted[i]):
                shows.append((i, "drafted", 1.0))
            if share := max([gloss.translations.get(word, 0.0) for word in plain], default=0.0):
                lists.append((i, trust * share))
        unseen = [word for word in of_letters if not self._fluency.knows(word)]
        features: dict[str, float] = {
            "words": len(words),
            "unseen": sum(word not in self._source for word in unseen),
            "left": sum(word in self._source for word in unseen),
        }
        return _Chunk(words, features, shows, lists, marks_in(words), _long(words))


def settled_words(glosses: Sequence[Gloss], best: Rendition) -> list[int]:
    """Return the content words that the memory nearly always translates as the engine has."""
    drafted = " ".join(best.texts()).lower()
    return [
        i
        for i, gloss in enumerate(glosses)
        if gloss.must_show
        and gloss.frequency >= _OFTEN
        and max(gloss.translations.values(), default=0) >= _MOSTLY
        and gloss.shows_in(drafted)
    ]


def _long(words: Sequence[str]) -> list[str]:
    """Return how the long words begin. Short ones are mostly function words."""
    long = [word.lower() for word in words if len(word) >= _LONG_WORD and word.isalpha()]
    return [word[: max(_LONG_WORD, len(word) - _ENDING)] for word in long]
