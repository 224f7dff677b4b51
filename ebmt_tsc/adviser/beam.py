"""The model's beam search, with the examples' rewards added at each step."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ebmt_tsc.adviser.loading import NeuralModel
from ebmt_tsc.adviser.network import Floats
from ebmt_tsc.adviser.ngram_rewards import END, START, Ngram, Occurrence, Wording, ending_in

_WIDTH = 5
"""With the engine's own translation, this makes one tile of `products.h`."""
_MOST_OF_THE_MODEL, _NEGLIGIBLE, _HOPELESS = 6, 9.0, 6.0
_OF_AN_UNKNOWN_PIECE = -3.0
_LONGEST_SHARE, _LONGEST_EXTRA = 1.5, 8


class Hypothesis(NamedTuple):
    """The start of a translation. Each piece has its log probability and its attention."""

    score: float
    pieces: tuple[str, ...]
    log_probabilities: tuple[float, ...]
    attention: tuple[Floats, ...]
    seen: dict[Ngram, int]


class _Option(NamedTuple):
    score: float
    row: int
    number: int
    log_probability: float
    ending: list[Occurrence]

    def piece(self) -> str:
        return self.ending[0][0][0]


def beam_search(
    model: NeuralModel,
    source: list[str],
    ours: Sequence[str],
    wording: Wording,
    may_end: Callable[[Sequence[str]], bool],
) -> tuple[Hypothesis, list[Hypothesis]]:
    """Return the translation `ours` as the model scores it, and others, the best first.

    Each ends with `END`. One that runs on far beyond `ours` and the source is given up.
    """
    decoding, forced = model.decoding(source), [*ours, END]
    longest = _LONGEST_SHARE * max(len(ours), len(source)) + _LONGEST_EXTRA
    own = Hypothesis(0.0, (), (), (), {})
    live, ended = [own], list[Hypothesis]()
    parents, numbers = [0, 0], [model.network.start] * 2
    for position in range(min(int(longest), model.network.longest)):
        logits, attention = decoding.step(parents, numbers)
        options = sorted(
            (
                o
                for row, h in enumerate(live)
                for o in _options(model, wording, h, row, logits[row])
            ),
            key=lambda option: -option.score,
        )
        kept: dict[tuple[int, str], _Option] = {}
        for option in options:
            before = live[option.row]
            if len(kept) == _WIDTH:
                break
            if option.piece() != END:
                kept.setdefault((option.row, option.piece()), option)
            elif may_end(before.pieces):
                ended.append(_extended(before, option, attention))
        least = max((h.score for h in ended), default=-np.inf) - _HOPELESS
        chosen = [option for option in kept.values() if option.score > least]
        live = [_extended(live[option.row], option, attention) for option in chosen]
        if position < len(forced):  # it has the last row
            (option,) = _options(
                model, wording, own, len(parents) - 1, logits[-1], forced[position]
            )
            own = _extended(own, option, attention)
            chosen += [option] * (option.piece() != END)
        if not chosen:
            break
        parents, numbers = [o.row for o in chosen], [o.number for o in chosen]
    return own, sorted(ended, key=lambda h: -h.score)


def _options(
    model: NeuralModel,
    wording: Wording,
    before: Hypothesis,
    row: int,
    logits: Floats,
    only: str = "",
) -> Iterator[_Option]:
    """Offer the model's likeliest pieces, and those with which a draft goes on."""
    target, end, top = model.target, model.network.end, logits.max()
    likely = np.flatnonzero(logits > top - _NEGLIGIBLE)
    total = float(top + np.log(np.exp(logits[likely] - top).sum()))
    history = (START, *before.pieces)
    wanted = [only] if only else wording.after(history[-1])
    offers = [(end if piece == END else target.number(piece), piece) for piece in wanted]
    if not only:
        best = likely[np.argsort(-logits[likely])[:_MOST_OF_THE_MODEL]].tolist()
        offers += [(n, END if n == end else target.spelt.get(n, "")) for n in best]
    for number, piece in dict.fromkeys(offers):
        if piece:
            own = _OF_AN_UNKNOWN_PIECE if number == target.unknown else logits.item(number) - total
            ending = ending_in(history, piece, before.seen)
            yield _Option(before.score + wording.gain(ending, own), row, number, own, ending)


def _extended(before: Hypothesis, option: _Option, attention: Floats) -> Hypothesis:
    return Hypothesis(
        option.score,
        (*before.pieces, option.piece()),
        (*before.log_probabilities, option.log_probability),
        (*before.attention, attention[option.row]),
        before.seen | {ngram: count + 1 for ngram, count in option.ending},
    )
