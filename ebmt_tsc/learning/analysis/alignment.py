"""Word links for one new pair, from the word table and word positions.

Each direction is an HMM (Vogel et al. 1996), and a link needs their mean posterior. A word's
translations are smoothed by how often it was seen, so a new word has no preference: it takes the
new words that stand where its neighbours' translations leave room. The model's own aligner is not
needed, and imported links serve as well as ours.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.formats.links import Links
from ebmt_tsc.learning.analysis.unlinked_words import with_unlinked_paired, with_unlinked_shared
from ebmt_tsc.learning.stored.cooccurrences import Cooccurrences
from ebmt_tsc.lexicon.vocabulary import UNKNOWN
from ebmt_tsc.markup.placeholders import CLASSES
from ebmt_tsc.store.content_words import is_content_word, must_be_translated, particles_of
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.scripts import units

_Matrix = NDArray[np.float64]

_NULL = 0.15
_USUAL_JUMP, _JUMP_DECAY, _ANY_JUMP = 0.7, 0.6, 0.03
_COMMONEST_GUESS = 0.002
_SHARED_UNITS = 0.3
_LEAST_POSTERIOR = 0.42
_USUAL = 0.1
_OFTEN_UNLINKED, _UBIQUITOUS = 0.3, 0.01
"""A word's unlinked occurrences, as a share of its own and of the whole corpus's words."""


@dataclass(frozen=True)
class Alignment:
    """The links, and the subset that the word table or a similar spelling confirms."""

    links: Links
    attested: set[tuple[int, int]]


class PairAligner:
    """Aligns pairs by one model's statistics."""

    def __init__(self, model: Model, earlier: Cooccurrences) -> None:
        self._store = store = model.store
        self._dictionary = model.dictionary()
        self._earlier = earlier
        self.particles = particles_of(store)
        self._listed = lru_cache(maxsize=1 << 12)(self._look_up)
        self._counts = [
            np.stack(
                [  # with a last entry of zero, which is where UNKNOWN points
                    np.bincount(words, minlength=len(vocabulary) + 1)
                    for words in (side.word, side.word[np.diff(side.link_start) == 0])
                ]
            )
            for side, vocabulary in (
                (store.source, store.source_words),
                (store.target, store.target_words),
            )
        ]
        self._totals = [counts.sum(axis=1) + 1000 for counts in self._counts]

    def align(
        self,
        source: Sequence[str],
        tags: Sequence[str],
        target: Sequence[str],
        hints: Collection[tuple[int, int]] = (),
        trust: float = 0.0,
        deleted: Collection[int] = (),
    ) -> Alignment:
        """Link keys to target words. Each of the `hints` adds `trust` to its probability.

        The source words that are `deleted` had a translation in the draft, which was struck out.
        """
        ids = (
            np.array(list(map(self._store.source_words.get, source))),
            np.array(list(map(self._store.target_words.get, target))),
        )
        spelt = [
            (n, w.lower(), set(units(w.lower())))
            for n, w in zip(ids[1].tolist(), target, strict=True)
        ]
        known = np.array([self._known(*word, spelt) for word in zip(source, tags, strict=True)])
        counts = known + self._earlier.counts(source, target)
        hinted = np.zeros_like(counts)
        for i, j in hints:  # a word that usually goes untranslated takes no new translation
            hinted[i, j] = trust * bool(known[i, j] or not self._is_silent(source[i], tags[i]))
        forward = _posteriors(*self._emissions(counts, hinted, ids, 0))
        backward = _posteriors(*self._emissions(counts.T, hinted.T, ids, 1)).T
        rows, columns = np.nonzero(forward + backward > 2 * _LEAST_POSTERIOR)
        links: Links = [
            (i, j)
            for i, j in zip(rows.tolist(), columns.tolist(), strict=True)
            if source[i] not in CLASSES and target[j] not in CLASSES
        ]
        links = [link for link in links if not self._is_stray(link, links, source, tags, target)]
        usual = {(i, j) for i, j in links if self._is_usual(source[i], tags[i], target[j])}
        ours = [i for i, key in enumerate(source) if must_be_translated(self._store, key, tags[i])]
        theirs = [j for j, word in enumerate(target) if self._needs_a_source(word)]
        links = with_unlinked_paired(links, usual, (forward + backward) / 2, ours, theirs)
        replaced = {*hints, *product(deleted, range(len(target)))}
        links = with_unlinked_shared(links, usual, replaced, ours)
        return Alignment(links, {link for link in links if known[link]})

    def usual_translations(self, source: Sequence[str], tags: Sequence[str]) -> set[str]:
        """Return the likeliest translation of each content word."""
        content = (w for w in zip(source, tags, strict=True) if is_content_word(self._store, *w))
        return {"".join(c.words) for word in content for c in self._dictionary.choices(*word)[:1]}

    def _is_usual(self, key: str, tag: str, word: str) -> bool:
        probabilities = self._listed(key, tag)[1]
        return (
            word.lower() == key
            or probabilities.get(self._store.target_words.get(word), 0) >= _USUAL
        )

    def _is_silent(self, key: str, tag: str) -> bool:
        choices = self._dictionary.choices(key, tag)
        return bool(choices) and not choices[0].words

    def _needs_a_source(self, word: str) -> bool:
        count, unlinked = self._counts[1][:, self._store.target_words.get(word)]
        is_word = word not in CLASSES and word not in self.particles and word[0].isalpha()
        return is_word and bool(unlinked <= _OFTEN_UNLINKED * count)

    def _is_stray(
        self,
        link: tuple[int, int],
        links: Links,
        source: Sequence[str],
        tags: Sequence[str],
        target: Sequence[str],
    ) -> bool:
        """A particle beside a word's translation is no part of it, unless it usually is.

        A new word may happen to be spelt with a particle's character.
        """
        i, j = link
        word = source[i], tags[i]
        if self._is_usual(*word, target[j]) and not self._is_silent(*word):
            return False
        count, unlinked = self._counts[1][:, self._store.target_words.get(target[j])]
        is_ubiquitous = unlinked > _UBIQUITOUS * self._totals[1][0]
        if not is_content_word(self._store, *word):
            is_loose = target[j] in self.particles and unlinked > _OFTEN_UNLINKED * count
            return bool(is_loose or is_ubiquitous)
        if target[j] not in self.particles:
            return False
        if not (others := [target[k] for n, k in links if n == i and k != j]):
            return len(units(target[j])) == 1  # a longer one may be the whole translation
        is_spelt_out = all(len(other) == 1 for other in others)
        is_new = not self._store.frequency(source[i])
        return not (is_new and (is_spelt_out or (len(others) > 1 and not is_ubiquitous)))

    def _known(
        self, key: str, tag: str, target: Sequence[tuple[int, str, set[str]]]
    ) -> list[float]:
        """Return a word's links to each target word, and some for what is spelt like them."""
        seen, probabilities, choices = self._listed(key, tag)
        counts = []
        for number, lower, ours in target:
            count = probabilities.get(number, 0.0) + (lower == key)
            for theirs, probability in choices:
                if shared := len(ours & theirs):
                    count += probability * _SHARED_UNITS * shared / max(len(ours), len(theirs))
            counts.append(count * seen)
        return counts

    def _look_up(
        self, key: str, tag: str
    ) -> tuple[int, dict[int, float], list[tuple[set[str], float]]]:
        """Return a word's count, its translations by number, and the units of the likeliest."""
        rows, number = self._store.word_rows, self._store.source_words.get(key)
        own = slice(*rows.start[number : number + 2]) if number != UNKNOWN else slice(0)
        probabilities = dict(
            zip(rows.target[own].tolist(), rows.probability[own].tolist(), strict=True)
        )
        probabilities.pop(UNKNOWN, None)
        choices = [
            ({unit for word in words for unit in units(word.lower())}, probability)
            for words, probability in self._dictionary.choices(key, tag)
        ]
        return int(self._counts[0][0, number]) + 1, probabilities, choices

    def _emissions(
        self, counts: _Matrix, hinted: _Matrix, ids: Sequence[NDArray[np.int64]], given: int
    ) -> tuple[_Matrix, _Matrix]:
        """Return p(other side's word | word of side `given`), and p(other side's word | null)."""
        seen = np.maximum(self._counts[given][0, ids[given]], counts.max(axis=1))
        frequency, unlinked = self._counts[1 - given][:, ids[1 - given]]
        words, nulls = self._totals[1 - given]
        guess = np.minimum((frequency + 1) / words, _COMMONEST_GUESS)
        return (counts + guess) / (seen[:, None] + 1) + hinted, (unlinked + 0.005) / nulls


def _jumps(rows: int) -> _Matrix:
    """Return p(next position | last position), the first row being for the sentence's start."""
    distance = np.abs(np.arange(rows) - np.arange(-1, rows)[:, None] - _USUAL_JUMP)
    jump: _Matrix = np.exp(-_JUMP_DECAY * distance) + _ANY_JUMP
    jump *= (1 - _NULL) / jump.sum(axis=1, keepdims=True)
    return jump


def _posteriors(emission: _Matrix, null: _Matrix) -> _Matrix:
    """Return p(column j is linked to row i). A word that goes to null keeps the last position."""
    rows, columns = emission.shape
    jump = _jumps(rows)
    before, arriving = np.eye(1, rows + 1)[0], np.empty((rows, columns))
    staying = np.empty((rows + 1, columns))
    for j in range(columns):
        arriving[:, j] = before @ jump * emission[:, j]
        staying[:, j] = before = before * _NULL * null[j]
        before[1:] += arriving[:, j]
        before /= before.sum()
    after = np.ones(rows + 1)
    for j in reversed(range(columns)):
        arriving[:, j] *= after[1:]
        arriving[:, j] /= arriving[:, j].sum() + staying[:, j] @ after
        after = jump @ (emission[:, j] * after[1:]) + _NULL * null[j] * after
        after /= after.sum()
    return arriving
