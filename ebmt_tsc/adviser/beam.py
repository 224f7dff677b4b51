"""The model's beam search, with the examples' rewards added at each step."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ebmt_tsc.adviser.loading import NeuralModel
from ebmt_tsc.adviser.network import Floats
from ebmt_tsc.adviser.ngram_rewards import END, ORDER, START, Ngram, Wording
from ebmt_tsc.adviser.pieces import SPACE
from ebmt_tsc.adviser.word_rewards import Progress, WordRewards

_WIDTH = 5
"""With the engine's own translation, this makes one tile of `products.h`."""
_MOST_OF_THE_MODEL, _NEGLIGIBLE, _HOPELESS = 6, 9.0, 6.0
_OF_AN_UNKNOWN_PIECE = -3.0
_SHARES_OF_THE_REWARDS = (1.0, 0.3)
_LONGEST_SHARE, _LONGEST_EXTRA = 1.5, 8


class Hypothesis(NamedTuple):
    """The start of a translation. Each piece has its log probability and its attention.

    `chunk` is its text since the last space, and `progress` covers all before that.
    `rivals` are other beginnings that ran into it, each with how much lower it scored.
    """

    score: float
    pieces: tuple[str, ...]
    log_probabilities: tuple[float, ...]
    attention: tuple[Floats, ...]
    seen: dict[Ngram, int]
    chunk: str
    progress: Progress
    rivals: tuple[tuple[float, Hypothesis], ...] = ()

    def variants(self) -> Iterator[Hypothesis]:
        """Yield it with each rival's beginning. The scores of the rest are taken to be the same."""
        for loss, rival in self.rivals:
            length = len(rival.pieces)
            yield self._replace(
                score=self.score - loss,
                pieces=rival.pieces + self.pieces[length:],
                log_probabilities=rival.log_probabilities + self.log_probabilities[length:],
                attention=rival.attention + self.attention[length:],
                rivals=(),
            )


class _Option(NamedTuple):
    score: float
    row: int
    number: int
    piece: str
    log_probability: float
    chunk: str
    progress: Progress


class BeamSearch:
    """`may_end` says whether some pieces could be a whole translation."""

    def __init__(
        self,
        model: NeuralModel,
        wording: Wording,
        words: WordRewards,
        may_end: Callable[[Sequence[str]], bool],
    ) -> None:
        self._model, self._wording, self._words, self._may_end = model, wording, words, may_end

    def run(self, source: list[str], ours: Sequence[str]) -> tuple[Hypothesis, list[Hypothesis]]:
        """Return the translation `ours` as the model scores it, and others, the best first.

        Each ends with `END`. One that runs on far beyond `ours` and the source is given up.
        """
        network, decoding, forced = self._model.network, self._model.decoding(source), [*ours, END]
        longest = _LONGEST_SHARE * max(len(ours), len(source)) + _LONGEST_EXTRA
        own = Hypothesis(0.0, (), (), (), {}, "", Progress())
        live, ended = [own], list[Hypothesis]()
        parents, numbers = [0, 0], [network.start] * 2
        for position in range(min(int(longest), network.longest)):
            logits, attention = decoding.step(parents, numbers)
            if position < len(forced) and all(h.pieces != own.pieces for h in live):
                live.append(own)  # a term that seemed hopeless at first may have paid by now
            options = [o for n, h in enumerate(live) for o in self._options(h, n, logits[n])]
            kept = self._best_of(options, live, attention, ended)
            least = max((h.score for h in ended), default=-math.inf) - _HOPELESS
            kept = [(option, hypothesis) for option, hypothesis in kept if option.score > least]
            chosen, live = [option for option, _ in kept], [hypothesis for _, hypothesis in kept]
            if position < len(forced):  # it has the last row
                (option,) = self._options(own, len(parents) - 1, logits[-1], forced[position])
                own = self._extended(own, option, attention)
                chosen += [option] * (option.piece != END)
            if not chosen:
                break
            parents, numbers = [o.row for o in chosen], [o.number for o in chosen]
        return own, sorted(ended, key=lambda h: -h.score)

    def _best_of(
        self,
        options: Sequence[_Option],
        live: Sequence[Hypothesis],
        attention: Floats,
        ended: list[Hypothesis],
    ) -> list[tuple[_Option, Hypothesis]]:
        """Fill the beam, and add to `ended`. Those that would go on alike share one place."""
        kept: dict[object, tuple[_Option, Hypothesis]] = {}
        for option in _in_turn(options, live):
            before = live[option.row]
            if len(kept) == _WIDTH:
                break
            if option.piece == END:
                if self._may_end(before.pieces):
                    ended.append(self._extended(before, option, attention))
                continue
            new = self._extended(before, option, attention)
            state = new.pieces[-ORDER:], new.chunk, new.progress.shown, new.progress.marks
            if state not in kept:
                kept[state] = option, new
            elif new.pieces != kept[state][1].pieces:
                both = sorted([kept[state], (option, new)], key=lambda own: own[0].score)
                (_, worse), (option, better) = both
                rivals = (*better.rivals, (better.score - worse.score, worse))
                kept[state] = option, better._replace(rivals=rivals)
        return list(kept.values())

    def _options(
        self, before: Hypothesis, row: int, logits: Floats, only: str = ""
    ) -> Iterator[_Option]:
        """Offer the model's likeliest pieces, and those with which a draft goes on."""
        target, end, wording = self._model.target, self._model.network.end, self._wording
        top, history = logits.max(), _history(before)
        likely = (logits > top - _NEGLIGIBLE).nonzero()[0]
        below = logits[likely] - top
        total = float(top) + math.log(np.exp(below).sum())
        wanted = [only] if only else wording.after(history[-1])
        offers = [(end if piece == END else target.number(piece), piece) for piece in wanted]
        if not only:
            best = likely[below.argsort()[: -_MOST_OF_THE_MODEL - 1 : -1]].tolist()
            offers += [(n, END if n == end else target.spelt.get(n, "")) for n in best]
        closing, closed = self._words.gain(before.progress, before.chunk)
        for number, piece in dict.fromkeys(offers):
            if not piece:
                continue
            own = _OF_AN_UNKNOWN_PIECE if number == target.unknown else logits.item(number) - total
            score = before.score + wording.gain(wording.ending_in(history, piece, before.seen), own)
            if piece == END:
                score += closing + self._words.gain(closed, END)[0]
                yield _Option(score, row, number, piece, own, "", closed)
            elif piece[0] == SPACE:
                yield _Option(score + closing, row, number, piece, own, piece[1:], closed)
            else:
                yield _Option(score, row, number, piece, own, before.chunk + piece, before.progress)

    def _extended(self, before: Hypothesis, option: _Option, attention: Floats) -> Hypothesis:
        ending = self._wording.ending_in(_history(before), option.piece, before.seen)
        return Hypothesis(
            option.score,
            (*before.pieces, option.piece),
            (*before.log_probabilities, option.log_probability),
            (*before.attention, attention[option.row]),
            before.seen | {ngram: count + 1 for ngram, count in ending},
            option.chunk,
            option.progress,
            before.rivals,
        )


def _in_turn(options: Sequence[_Option], live: Sequence[Hypothesis]) -> Iterable[_Option]:
    """Take by turns the best by score, and the best by little more than the model's likelihood.

    By score alone, one that skips a hard phrase would lead with the rewards of what follows it.
    """
    likelihoods = [sum(hypothesis.log_probabilities) for hypothesis in live]
    orders = [
        sorted(
            options,
            key=lambda o: -share * o.score - (1 - share) * (likelihoods[o.row] + o.log_probability),
        )
        for share in _SHARES_OF_THE_REWARDS
    ]
    return dict.fromkeys(chain.from_iterable(zip(*orders, strict=True)))


def _history(hypothesis: Hypothesis) -> Ngram:
    return (START, *hypothesis.pieces[-ORDER:])
