"""Synthetic dependency trees, sampled from a lexicalised model of the treebank.

A word takes the dependents of one of its own occurrences in the treebank, chosen at random. Each
dependent is then, with a fixed probability, replaced by any word with the same tag. So common
head-dependent pairs are as common as in real text, and there are new pairs without end.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.store.treelets import scans
from ebmt_tsc.store.treelets.database import Postings, inverted_index
from ebmt_tsc.syntax.dependencies import governors
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.tokenise import word_key

_REPLACED = 0.3
_SIZES = (5, 100)


class LexicalisedModel:
    """Its `words` number the labels of the trees that it samples."""

    def __init__(self, treebank: Sequence[Tree]) -> None:
        self.words, tags, kinds = Vocabulary(), Vocabulary(), Vocabulary()
        leaves = [leaf for tree in treebank for leaf in tree.leaves()]
        self._word = np.array([self.words.add(word_key(x.headword)) for x in leaves], np.int32)
        self._tag = np.array([tags.add(x.category) for x in leaves], np.int32)
        self._kind = np.array(
            [kinds.add(f"{word_key(x.headword)} {x.category}") for x in leaves], np.int32
        )
        above: list[int] = []
        for tree in treebank:
            offset = len(above)
            above += [-1 if g < 0 else g + offset for g in governors(tree)]
        self._dependents = inverted_index(np.array(above, np.int32) + 1)
        self._by_tag, self._by_kind = inverted_index(self._tag), inverted_index(self._kind)

    def sample(self, count: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """Return the `label` and `up` arrays of `count` trees of 5 to 100 nodes."""
        labels, ups = [], []
        while count:
            label, up = self._sample_some(min(count + 100, 200_000), rng)
            tree = np.cumsum(up == 0) - 1
            size = np.bincount(tree)
            fits = (size >= _SIZES[0]) & (size <= _SIZES[1])
            fits &= np.cumsum(fits) <= count
            labels.append(label[fits[tree]])
            ups.append(up[fits[tree]])
            count -= int(fits.sum())
        return np.concatenate(labels), np.concatenate(ups)

    def _sample_some(self, count: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        level = rng.choice(self._dependents.of(0), count)
        tokens, parents, done = [level], [np.full(count, -1)], 0
        start = np.pad(self._dependents.start, (0, len(self._word)), "edge")
        for _ in range(_SIZES[1]):
            source = _any_of(self._by_kind, self._kind[level], rng) + 1
            first, counts = start[source], start[source + 1] - start[source]
            rows = np.arange(counts.sum()) + np.repeat(first - (np.cumsum(counts) - counts), counts)
            parents.append(done + np.repeat(np.arange(len(level)), counts))
            done, level = done + len(level), self._dependents.nodes[rows]
            others = _any_of(self._by_tag, self._tag[level], rng)
            level = np.where(rng.random(len(level)) < _REPLACED, others, level)
            tokens.append(level)
        order, up = scans.lay_out(np.concatenate(parents).astype(np.int32))
        return self._word[np.concatenate(tokens)[order]], up


def _any_of(lists: Postings, keys: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    return lists.nodes[rng.integers(lists.start[keys], lists.start[keys + 1])]
