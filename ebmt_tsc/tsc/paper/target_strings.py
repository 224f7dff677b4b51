"""The target string s of a TSC, and the boundary words beside it (sections 2 and 3.2)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.spool.ragged import owners
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.store.examples import Store
from ebmt_tsc.tsc.paper.candidates import Candidates
from ebmt_tsc.tsc.paper.matching import InputNode

_Hashes = NDArray[np.uint64]
_BASE = 0x9E3779B97F4A7C15


@dataclass(frozen=True)
class TargetString:
    """Positions in the corpus's target text, and substitution symbols as their input nodes."""

    before: range
    core: tuple[int | InputNode, ...]
    after: range

    def with_boundary_words(self) -> list[tuple[int | InputNode, ...]]:
        """Return s with every choice of boundary words; each side's must adjoin it."""
        return [
            (*self.before[left:], *self.core, *self.after[:right])
            for left in range(len(self.before), -1, -1)
            for right in range(len(self.after) + 1)
        ]


class TargetStrings:
    """Cuts target strings out of the examples, and tells equal ones apart without doing so."""

    def __init__(self, store: Store, most_boundary_words: int) -> None:
        self._nodes = store.nodes
        target = store.target
        position = np.arange(len(target.word), dtype=np.int32)
        linked, example = np.diff(target.link_start) > 0, owners(target.start)
        last_linked = np.maximum.accumulate(np.where(linked, position, -1))
        next_linked = np.minimum.accumulate(np.where(linked, position, len(position))[::-1])[::-1]
        self._leftmost = np.maximum.reduce(
            [
                np.append(0, last_linked[:-1] + 1),
                target.start[example],
                position - most_boundary_words,
            ]
        )
        self._rightmost = np.minimum.reduce(
            [
                np.append(next_linked[1:], len(position)),
                target.start[example + 1],
                position + 1 + most_boundary_words,
            ]
        )
        codes = np.random.default_rng(0).integers(0, 2**64, len(store.target_words), np.uint64)
        self._hashes = np.append(
            np.uint64(0), np.cumsum(codes[target.word] * _powers(_BASE, len(position)))
        )
        self._inverse_powers = _powers(pow(_BASE, -1, 2**64), len(position) + 1)
        unigram = np.log(np.bincount(target.word)[target.word] / len(position))
        self._unigram_sums = np.append(0, np.cumsum(unigram))

    def string(self, candidates: Candidates, row: int) -> TargetString:
        """Return one candidate's string."""
        nodes = self._nodes
        start, end = (
            int(side[candidates.roots[row]]) for side in (nodes.span_start, nodes.span_end)
        )
        core: list[int | InputNode] = []
        position = start
        for first, last, column in sorted(
            (nodes.span_start.item(node), nodes.span_end.item(node), column)
            for column, node in enumerate(candidates.nodes[row].tolist())
            if candidates.replaced[row, column]
        ):
            core += [*range(position, first), candidates.frontier[column]]
            position = last
        core += range(position, end)
        before, after = range(self._leftmost[start], start), range(end, self._rightmost[end - 1])
        return TargetString(before, tuple(core), after)

    def fingerprints(self, candidates: Candidates, *, boundary_words: bool) -> _Hashes:
        """Return a 64-bit hash of each candidate's string."""
        start, end = (
            self._nodes.span_start[candidates.roots],
            self._nodes.span_end[candidates.roots],
        )
        firsts, lasts = self._holes(candidates)
        order = np.argsort(firsts, axis=1, kind="stable")
        firsts, lasts = np.take_along_axis(firsts, order, 1), np.take_along_axis(lasts, order, 1)
        symbols = np.where(firsts < lasts, order + 1, 0).astype(np.uint64)
        pieces = self._hash(np.column_stack([start, lasts]), np.column_stack([firsts, end]))
        columns = [*symbols.T, *pieces.T]
        if boundary_words:
            columns += [
                self._hash(self._leftmost[start], start),
                self._hash(end, self._rightmost[end - 1]),
            ]
        result = np.zeros(len(start), np.uint64)
        for column in columns:
            result = (result ^ (result >> np.uint64(29))) * np.uint64(_BASE) + column
        return result

    def unigram_log_probability(self, candidates: Candidates) -> NDArray[np.float64]:
        """Return a rough language model score of each candidate's own words."""
        sums, nodes = self._unigram_sums, self._nodes
        firsts, lasts = self._holes(candidates)
        whole = sums[nodes.span_end[candidates.roots]] - sums[nodes.span_start[candidates.roots]]
        own: NDArray[np.float64] = whole - (sums[lasts] - sums[firsts]).sum(axis=1)
        return own

    def _holes(self, candidates: Candidates) -> tuple[Ints, Ints]:
        """Return the replaced spans; an empty one at the string's end for each node that stays."""
        nodes = self._nodes
        end = nodes.span_end[candidates.roots][:, None]
        return (
            np.where(candidates.replaced, nodes.span_start[candidates.nodes], end),
            np.where(candidates.replaced, nodes.span_end[candidates.nodes], end),
        )

    def _hash(self, start: Ints, end: Ints) -> _Hashes:
        hashes: _Hashes = (self._hashes[end] - self._hashes[start]) * self._inverse_powers[start]
        return hashes


def _powers(base: int, count: int) -> _Hashes:
    return np.cumprod(np.full(count, base, np.uint64), dtype=np.uint64)
