"""Finding, for each word of an advised translation, the example that supports it."""

from __future__ import annotations

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.result import Method
from ebmt_tsc.store.examples import Store
from ebmt_tsc.store.glosses import Glosses
from ebmt_tsc.syntax.tree import ROOT
from ebmt_tsc.text.tokenise import matching_key

_ONLY_THE_ADVISER = Derivation(Method.ADVISER, "", 0, 0, None, ())
_LINKING_LETTERS = 2


class Attribution:
    """A word takes its step from a draft that has it, or else from an example that links it."""

    def __init__(
        self, store: Store, glosses: Glosses, source: Sequence[str], drafts: Sequence[Rendition]
    ) -> None:
        self._store, self._glosses, self._source, self._best = store, glosses, source, drafts[0]
        self._offered: dict[tuple[str, int], tuple[TargetWord, Derivation]] = {}
        for draft in drafts:
            for word in draft.words:
                for i in word.sources:
                    self._offered.setdefault((word.text.lower(), i), (word, draft.steps[word.step]))

    def rendition(self, words: Sequence[TargetWord]) -> Rendition:
        """Return the words under one `ADVISED` step. Their `sources` are the model's attention."""
        kept, best = self._kept([word.text.lower() for word in words]), self._best
        origins: list[Derivation] = []
        owned: list[list[int]] = []
        placed: list[TargetWord] = []
        for j, word in enumerate(words):
            like, origin = (kept[j], best.steps[kept[j].step]) if j in kept else self._other(word)
            number = next((n for n, known in enumerate(origins) if known is origin), len(origins))
            if origin is _ONLY_THE_ADVISER and placed:  # each run of them is a step
                is_run = origins[placed[-1].step - 1] is origin
                number = placed[-1].step - 1 if is_run else len(origins)
            if number == len(origins):
                origins.append(origin)
                owned.append([])
            owned[number] += like.sources
            placed.append(like._replace(text=word.text, step=number + 1, gap=word.gap))
        steps = [Derivation(Method.ADVISED, ROOT, 0, len(self._source), None, ())]
        for origin, sources in zip(origins, owned, strict=True):
            start, end = min(sources, default=0), max(sources, default=-1) + 1
            matched = tuple(sorted(set(sources)))
            steps.append(origin._replace(start=start, end=end, parts=(), matched=matched))
        return Rendition(0.0, placed, steps, [None, *[0] * len(origins)])

    def _kept(self, texts: Sequence[str]) -> dict[int, TargetWord]:
        """Pair words with the best draft's: those in order, and then those that have moved."""
        theirs = [word.text.lower() for word in self._best.words]
        blocks = SequenceMatcher(None, texts, theirs, autojunk=False).get_matching_blocks()
        pairs = {j + n: k + n for j, k, size in blocks for n in range(size)}
        spare = [k for k in range(len(theirs)) if k not in pairs.values()]
        for j, text in enumerate(texts):
            if j not in pairs and (same := [k for k in spare if theirs[k] == text]):
                pairs[j] = same[0]
                spare.remove(same[0])
        return {j: self._best.words[k] for j, k in pairs.items()}

    def _other(self, word: TargetWord) -> tuple[TargetWord, Derivation]:
        for i in word.sources:
            if offered := self._offered.get((word.text.lower(), i)):
                return offered
        for first, last in pairwise(self._best.words):
            if _is_compound(word.text, first.text, last.text):
                sources = tuple(sorted({*first.sources, *last.sources}))
                return word._replace(sources=sources), self._best.steps[last.step]
        for i in word.sources:
            key, linking = matching_key(self._source[i]), self._store.linking
            if found := linking(key, word.text) or linking(key, word.text.lower()):
                own = Derivation(Method.LEAF, "", i, i + 1, None, (), other_examples=found)
                return word._replace(sources=(i,)), own
        if self._glosses.is_common_in_targets(word.text):  # attention to a word is no translation
            keys = {i: matching_key(self._source[i]) for i in word.sources}
            light = (i for i, key in keys.items() if not self._glosses.of(key).must_show)
            word = word._replace(sources=tuple(light))
        return word, _ONLY_THE_ADVISER


def _is_compound(word: str, first: str, last: str) -> bool:
    """Return whether a word is two nouns, as `Animationsname` is `Animation` and `Name`."""
    spare = len(word) - len(first) - len(last)
    fits = 0 <= spare <= _LINKING_LETTERS and last.istitle()
    return fits and word.startswith(first) and word.endswith(last.lower())
