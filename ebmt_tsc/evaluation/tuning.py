"""Tuning the default preset's weights for BLEU: decode, pool the n-best lists, optimise, repeat."""

from __future__ import annotations

import logging
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.evaluation.bleu_statistics import References, Statistics, bleu
from ebmt_tsc.evaluation.expected_bleu import Lists, optimise
from ebmt_tsc.markup.placeholders import CLASSES, class_of
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import joined
from ebmt_tsc.text.scripts import units
from ebmt_tsc.tsc.chart.decoder import ChartDecoder
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS, OF_RESCORING, default_weights, load_weights

Weights = Mapping[str, float]

_log = logging.getLogger(__name__)
_ROUNDS = 3
_FIRST_STEP = 0.5
"""The first lists show too little of what other weights would choose to be followed all the way."""
_RESAMPLINGS, _SURE_ENOUGH = 1000, 0.9


@dataclass(frozen=True)
class Tuned:
    """New weights, with their BLEU on lines that they were not fitted to, and the old weights'.

    They are `better` if they lead in nine of ten resamplings of those lines.
    """

    weights: Weights
    bleu: float
    old_bleu: float
    better: bool


class Pool:
    """Every translation of a dev set that has been found so far.

    A line's sentences are searched as one tree, since its reference cannot be cut to match them.
    Case, spacing and the values of placeholders are not the search's to choose, and do not count.
    """

    def __init__(
        self, model: Model, lines: Sequence[Line], references: Sequence[Sequence[str]]
    ) -> None:
        self._model = model
        self._tokens = cache(self._tokens_of)
        self._trigrams = cache(self._trigrams_of)
        self._trees, self._references, self._spellings = [], [], []
        for line, *wanted in zip(lines, *references, strict=True):
            if trees := line.trees:
                self._trees.append(joined(trees))
                self._references.append(References([self._scored([text]) for text in wanted]))
                self._spellings.append(self._trigrams_of(wanted[0]))
        self._found: list[dict[tuple[str, ...], tuple[list[float], list[int]]]] = [
            {} for _ in self._trees
        ]

    def decode(self, weights: Weights) -> Statistics:
        """Add the finalists under `weights`, and return the BLEU counts of each line's best."""
        decoder, best = ChartDecoder(self._model, weights=weights), []
        for n, (tree, found) in enumerate(zip(self._trees, self._found, strict=True)):
            for rank, (words, features) in enumerate(decoder.finalists(tree)):
                known = found.get(key := tuple(words))
                found[key] = features, known[1] if known else self._statistics(n, words)
                if rank == 0:
                    best.append(found[key][1])
        return np.array(best, np.float64).reshape(-1, 12)

    def lists(self, without: Collection[str] = ()) -> Lists:
        """Return the translations of each line, with their latest features."""
        rows = [row for found in self._found for row in found.values()]
        features, statistics = (np.array(column, np.float64) for column in zip(*rows, strict=True))
        features[:, [name in without for name in DEFAULT_WEIGHTS]] = 0
        return Lists(features, statistics, np.array(list(map(len, self._found))))

    def _statistics(self, line: int, words: Sequence[str]) -> list[int]:
        ours, theirs = set[str]().union(*map(self._trigrams, words)), self._spellings[line]
        counts = self._references[line].statistics(self._scored(words))
        return [*counts, len(ours & theirs), len(ours) + len(theirs)]

    def _scored(self, texts: Sequence[str]) -> list[str]:
        """To BLEU, words with a hyphen between them are one."""
        return (
            " ".join([t for text in texts for t in self._tokens(text)]).replace(" - ", "-").split()
        )

    def _trigrams_of(self, text: str) -> set[str]:
        return {f" {t} "[n : n + 3] for t in self._tokens(text) for n in range(len(t))}

    def _tokens_of(self, text: str) -> list[str]:
        words = [text] if text in CLASSES else self._model.text.target_words(text)
        return [unit for word in words for unit in units(class_of(word) or word.casefold())]


def fit(
    pools: Sequence[Pool], prior: Weights, rounds: int = _ROUNDS, without: Collection[str] = ()
) -> Weights:
    """Return the weights that suit all the pools together.

    The search must do well by its own features too, since rescoring sees only what it found.
    The features `without` stay at zero, which shows what they contribute.
    """
    vector = centre = np.array([prior[name] * (name not in without) for name in DEFAULT_WEIGHTS])
    for number in range(1, rounds + 1):
        scores = [bleu(pool.decode(_named(vector)).sum(axis=0)) for pool in pools]
        _log.info("round %d of %d: BLEU %s", number, rounds, " ".join(f"{s:.2f}" for s in scores))
        sets = [pool.lists([*without, *more]) for pool in pools for more in ((), OF_RESCORING)]
        step = optimise(sets, vector, centre) - vector
        vector = vector + step * (_FIRST_STEP if number == 1 else 1)
    return _named(vector)


def tune(
    model: Model, lines: Sequence[Line], references: Sequence[Sequence[str]], seed: int
) -> Tuned:
    """Fit weights to each half of the lines, judge them on the other half, and take their mean."""
    rng, old = np.random.default_rng(seed), load_weights(model)
    numbers = rng.permutation([n for n, line in enumerate(lines) if line.trees]).tolist()
    halves = [
        Pool(model, [lines[n] for n in half], [[own[n] for n in half] for own in references])
        for half in (numbers[::2], numbers[1::2] or numbers)
    ]
    fitted = [fit([half], default_weights(model)) for half in halves]
    before = np.concatenate([half.decode(old) for half in halves])
    after = np.concatenate([halves[0].decode(fitted[1]), halves[1].decode(fitted[0])])
    draws = rng.multinomial(len(after), np.full(len(after), 1 / len(after)), _RESAMPLINGS)
    leads = np.mean(bleu(draws @ after) > bleu(draws @ before))
    return Tuned(
        _named(np.mean([list(weights.values()) for weights in fitted], axis=0)),
        float(bleu(after.sum(axis=0))),
        float(bleu(before.sum(axis=0))),
        len(numbers) > 1 and bool(leads >= _SURE_ENOUGH),
    )


def _named(vector: np.ndarray) -> Weights:
    return dict(zip(DEFAULT_WEIGHTS, vector.round(3).tolist(), strict=True))
