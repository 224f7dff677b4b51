"""The margin of a learnt TSC: how far the search ranks it above the corpus's best for its span.

| the correction | its TSCs |
| changed one thing | are enforced, until a later correction disagrees |
| changed a few things | likewise, as long as later corrections mostly agree with such TSCs |
| rewrote the sentence | get offset + slope * the log odds that they are right in this sentence |

`make benchmark TABLES="margins margin-scale"` fits `ODDS_WEIGHTS` and `SCALE`. The other constants
are chosen, not fitted; `TABLES=interference` measures those that keep domains apart.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, partial
from heapq import nlargest

from ebmt_tsc.decoding.derivation import ENFORCED
from ebmt_tsc.learning.stored.cooccurrences import Cooccurrences
from ebmt_tsc.learning.stored.corrections import FEW_CHANGES, LearntTsc, StoredCorrection
from ebmt_tsc.store.examples import Store
from ebmt_tsc.text.scripts import unit_ngrams, units

ODDS_WEIGHTS = {
    "constant": 2.6,
    "agreeing": 1.1,  # corrections with the TSC's source words and its target words
    "disagreeing": -0.8,  # those with its source words alone
    "corpus_count": -0.2,  # of its rarest source word
    "age": -0.23,  # corrections made since
    "length": -1.6,  # of its target
    "likeness": 2.0,  # of the corrected sentence and this one
}
SCALE = {
    "slope": 0.7,
    "offset": -0.5,
    "new_word": 2.0,  # the least margin for a word that the corpus lacks
    "ngram_reward": 2.5,  # for each n-gram shared with the most similar corrections
    "least_kept": 0.7,  # the share of the draft that a single change must keep, to be enforced
    "least_trust": 0.7,  # the `_trust` from which a few changes are enforced too
}
_UPHELD_AT_FIRST, _RECENT = 3, 200
_NEAREST, _SHARPNESS, _NO_EXAMPLE = 5, 6, 0.05
_CORPUS_LIKE, _LEAST_LIKENESS = -0.25, 0.3
"""A sentence whose `domain` is below the first ignores corrections less similar than the second."""
_CORPUS_WORDS = 300
"""The corrections' word frequencies are smoothed with this many words of the corpus's."""
_OTHER_DOMAIN = 1.0


class Margins:
    """The margins under one state of the corrections. Make another when they change."""

    def __init__(
        self,
        store: Store,
        corrections: dict[int, StoredCorrection],
        words: Counter[str],
        cooccurrences: Cooccurrences,
    ) -> None:
        self._store = store
        self._corrections = corrections
        self._words, self._total = words, words.total()
        self._cooccurrences = cooccurrences
        self._share = cache(lambda key: (store.frequency(key) + 1) / len(store.source.word))
        self._log_ratio, self._own_log_ratio = (cache(partial(self._ratio, n)) for n in (0, 1))
        self.weight = cache(lambda key: math.log(1 + 0.1 / self._share(key)))
        self.own_domain = cache(lambda correction: self._left_out(correction.analysis.keys))
        self.log_odds = cache(self._log_odds_anywhere)

    def _log_odds_anywhere(self, correction: StoredCorrection, tsc: LearntTsc, count: int) -> float:
        _, others = self._cooccurrences.agreeing_and_others(tsc)
        later, changes = self._cooccurrences.after(correction), correction.analysis.changes
        is_trusted = (changes <= 1 and correction.analysis.kept >= SCALE["least_kept"]) or (
            changes <= FEW_CHANGES and self._trust >= SCALE["least_trust"]
        )
        if (is_trusted or tsc.overrules_a_term) and not others & later:
            return math.inf
        features = self.features(correction, tsc, count)
        return sum(ODDS_WEIGHTS[name] * value for name, value in features.items())

    def features(
        self, correction: StoredCorrection, tsc: LearntTsc, count: int
    ) -> dict[str, float]:
        """Return those features of a TSC's log odds that are the same in every sentence."""
        agreeing, others = self._cooccurrences.agreeing_and_others(tsc)
        size = sum(len(units(word)) for word in tsc.target if isinstance(word, str))
        return {
            "constant": 1.0,
            "agreeing": math.log(max(agreeing.bit_count(), 1)),
            "disagreeing": math.log1p(others.bit_count()),
            "corpus_count": math.log1p(count),
            "age": math.log1p(self._cooccurrences.after(correction).bit_count()),
            "length": math.log1p(size),
        }

    @cached_property
    def _trust(self) -> float:
        """How often a small correction's TSC agreed with the next correction of the same words."""
        upheld = tested = _UPHELD_AT_FIRST
        for correction in map(self._corrections.__getitem__, nlargest(_RECENT, self._corrections)):
            later, analysis = self._cooccurrences.after(correction), correction.analysis
            for tsc in analysis.tscs[: analysis.changes] if analysis.changes <= FEW_CHANGES else ():
                agreeing, others = self._cooccurrences.agreeing_and_others(tsc)
                if bits := (agreeing | others) & later:
                    tested += 1
                    upheld += bool(bits & -bits & agreeing)
        return upheld / tested

    def domain(self, keys: Sequence[str]) -> float:
        """Return the mean log ratio of some words' frequency in the corrections and the corpus."""
        return sum(map(self._log_ratio, keys)) / len(keys) - math.log(self._total + _CORPUS_WORDS)

    def _left_out(self, keys: Sequence[str]) -> float:
        """Return the same for a correction's own words, as if it had not been counted."""
        total = self._total - len(keys) + _CORPUS_WORDS
        return sum(map(self._own_log_ratio, keys)) / len(keys) - math.log(total)

    def _ratio(self, own: int, key: str) -> float:
        return math.log((self._words[key] - own) / self._share(key) + _CORPUS_WORDS)


class SentenceMargins:
    """The margins in one sentence. One that resembles the corpus ignores other domains' TSCs."""

    def __init__(self, margins: Margins, keys: Sequence[str]) -> None:
        self._margins = margins
        self._keys = keys
        self._domain = domain = margins.domain(keys)
        self._limit = max(domain + _OTHER_DOMAIN, 0) if domain < 0 else math.inf
        self._likeness: dict[StoredCorrection, float] = {}

    def of(self, correction: StoredCorrection, tsc: LearntTsc, count: int) -> float | None:
        """Return the margin, if any, of a TSC whose rarest word is `count` times in the corpus."""
        if 2 < len(tsc.source) == len(self._keys) and all(isinstance(s, str) for s in tsc.source):
            return ENFORCED
        if count and self._margins.own_domain(correction) > self._limit:
            return None
        if (odds := self._margins.log_odds(correction, tsc, count)) == math.inf:
            return ENFORCED
        if count and self._domain < _CORPUS_LIKE and self._like(correction) < _LEAST_LIKENESS:
            return None
        margin = SCALE["offset"] + SCALE["slope"] * (
            odds + ODDS_WEIGHTS["likeness"] * self._like(correction)
        )
        return max(margin, SCALE["new_word"]) if not count and len(tsc.source) <= 2 else margin

    def features(
        self, correction: StoredCorrection, tsc: LearntTsc, count: int
    ) -> dict[str, float]:
        """Return what `ODDS_WEIGHTS` weighs."""
        return self._margins.features(correction, tsc, count) | {"likeness": self._like(correction)}

    def wording(self, corrections: Iterable[StoredCorrection]) -> dict[tuple[str, ...], float]:
        """Reward the n-grams of the nearest `corrections`, as the chart does for the corpus."""
        nearest = nlargest(_NEAREST, dict.fromkeys(corrections), key=self._like)
        weights = [math.exp(_SHARPNESS * (self._like(correction) - 1)) for correction in nearest]
        rewards: dict[tuple[str, ...], float] = defaultdict(float)
        for correction, weight in zip(nearest, weights, strict=True):
            share = weight / (_NO_EXAMPLE + sum(weights))
            for ngram in unit_ngrams(correction.analysis.target):
                rewards[ngram] += SCALE["ngram_reward"] * share
        return rewards

    def _like(self, correction: StoredCorrection) -> float:
        """Return Dice's coefficient of the two sentences' words, weighted by rarity."""
        if correction not in self._likeness:
            ours, theirs, weight = (
                set(self._keys),
                set(correction.analysis.keys),
                self._margins.weight,
            )
            shared = math.fsum(map(weight, ours & theirs))
            self._likeness[correction] = 2 * shared / math.fsum(map(weight, [*ours, *theirs]))
        return self._likeness[correction]
