"""Linearisation: from a target dependency tree to strings.

A dependent stays on the side that its rule gave it, and dependents from one rule keep their order.
The language model interleaves those of different rules and picks each node's word, with a bias
towards the source's order.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ebmt_tsc.formats.arpa import BEGIN, END, UNKNOWN
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.scripts import units
from ebmt_tsc.transfer.gluing import Glued, Wording

_TRANSLATION, _UNIT, _OUT_OF_ORDER = 4.0, 3.2, 2.0
"""Beside ln P_LM: for ln p of a word's translation, each unit written, and each chain jumped."""
_NEAREST_CHAINS = 3


class Phrase(NamedTuple):
    """A string as language model ids, and as the wording of each node. `fluency` is its ln P_LM."""

    score: float
    fluency: float
    ids: tuple[int, ...]
    words: tuple[tuple[Glued, Wording], ...]


class Linearizer:
    """A beam search from the leaves up."""

    def __init__(self, model: Model, beam: int) -> None:
        self._scorer = model.scorer()
        self._numbers = model.store.target_words.ids
        self._ids = model.store.models.word_id
        self._beam = beam

    def sentences(self, root: Glued) -> list[Phrase]:
        """Return the best strings, the best first."""
        order, beams, keys = [root], dict[Glued, list[Phrase]](), dict[Glued, float]()
        for node in order:
            order += node.children
        for node in reversed(order):
            below = [keys[child] for child in node.children if math.isfinite(keys[child])]
            outermost = -math.inf if node.on_the_left else math.inf
            keys[node] = node.label.node if node.label else min(below, default=outermost)
            start = [Phrase(0, 0, (BEGIN,) * (node is root), ())]
            beam = self._side(start, [c for c in node.children if c.on_the_left], beams, keys)
            beam = self._best([self._joined(a, b) for a in beam for b in self._wordings(node)])
            beams[node] = self._side(
                beam, [c for c in node.children if not c.on_the_left], beams, keys
            )
        stop = self._phrase((END,), 0, ())
        return self._best([self._joined(phrase, stop) for phrase in beams[root]])

    def _wordings(self, node: Glued) -> list[Phrase]:
        phrases = []
        for wording in node.wordings:
            words, probability = wording.choice
            ids = [
                self._ids.item(self._numbers[w]) if w in self._numbers else UNKNOWN for w in words
            ]
            score = _TRANSLATION * math.log(probability) + _UNIT * sum(len(units(w)) for w in words)
            phrases.append(self._phrase(tuple(ids), score, ((node, wording),)))
        return phrases or [Phrase(0, 0, (), ())]

    def _side(
        self,
        beam: list[Phrase],
        dependents: Sequence[Glued],
        beams: dict[Glued, list[Phrase]],
        keys: dict[Glued, float],
    ) -> list[Phrase]:
        """Extend `beam` by the dependents on one side. A state is the chains that are left."""
        if not dependents:
            return beam
        chains = defaultdict(list)
        for child in sorted(dependents, key=lambda node: node.place):
            chains[child.instance].append(child)
        start = tuple(sorted(map(tuple, chains.values()), key=lambda chain: _key(chain, keys)))
        states = [(phrase, start) for phrase in beam]
        for _ in dependents:
            grown = []
            for phrase, left in states:
                for skipped, (child, *rest) in enumerate(left[:_NEAREST_CHAINS]):
                    after = (*left[:skipped], *left[skipped + 1 :])
                    if rest:
                        after = tuple(sorted((tuple(rest), *after), key=lambda c: _key(c, keys)))
                    for inner in beams[child]:
                        grown.append((self._joined(phrase, inner, _OUT_OF_ORDER * skipped), after))
            # What is left counts too, or the easiest dependents would always go first.
            outlook = {
                left: sum([beams[child][0].score for chain in left for child in chain])
                for left in {left for _, left in grown}
            }
            grown.sort(key=lambda state: -state[0].score - outlook[state[1]])
            states = grown[: self._beam]
        return self._best([phrase for phrase, _ in states])

    def _phrase(
        self, ids: tuple[int, ...], score: float, words: tuple[tuple[Glued, Wording], ...]
    ) -> Phrase:
        fluency = self._scorer.score_after((), ids)
        return Phrase(score + fluency, fluency, ids, words)

    def _joined(self, first: Phrase, second: Phrase, penalty: float = 0.0) -> Phrase:
        context, gain = self._scorer.order - 1, 0.0
        if first.ids and (opening := second.ids[:context]):
            gain = self._scorer.score_after(first.ids[-context:], opening)
            gain -= self._scorer.score_after((), opening)
        return Phrase(
            first.score + second.score + gain - penalty,
            first.fluency + second.fluency + gain,
            first.ids + second.ids,
            first.words + second.words,
        )

    def _best(self, phrases: list[Phrase]) -> list[Phrase]:
        distinct: dict[tuple[int, ...], Phrase] = {}
        for phrase in sorted(phrases, key=lambda each: -each.score):
            distinct.setdefault(phrase.ids, phrase)
        return list(distinct.values())[: self._beam]


def _key(chain: Sequence[Glued], keys: dict[Glued, float]) -> float:
    """An unlinked word at the start of a chain goes with the dependent that follows it."""
    return next((keys[node] for node in chain if math.isfinite(keys[node])), keys[chain[0]])
