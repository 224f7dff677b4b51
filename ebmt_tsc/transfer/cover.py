"""The minimum-cost tree cover (Maruyama and Watanabe 1992, figure 9).

An arc is named by the node that it leads to, and an equivalence set by a bit for each of a node's
arcs. Theorem 1 gives the covers that start with one match; theorem 2 combines them. Some match
must cover a set's first arc, so trying those is enough, and only sets that are needed are solved.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ebmt_tsc.transfer.graphs import top_down

EXACT_DEGREE = 10
"""At a node with more arcs, a match is used only if those it starts with are within so many in a
row. That bounds the work for each arc, and keeps every match of a single arc."""


class Candidate(NamedTuple):
    """A match ⟨n, P, f⟩ as the search sees it: its root, the arcs that it covers, and its cost."""

    root: int
    arcs: Sequence[int]
    cost: float


class _Choice(NamedTuple):
    """A cover's cost, its first match, and the (node, equivalence set) that are left to cover."""

    cost: float
    candidate: int
    rest: Sequence[tuple[int, int]]


def minimum_cover(
    children: Sequence[Sequence[int]], root: int, candidates: Sequence[Candidate]
) -> tuple[float, list[int]]:
    """Return the least cost of covering every arc once, and the candidates; infinity if none do."""
    place = {c: (parent, 1 << k) for parent, own in enumerate(children) for k, c in enumerate(own)}
    tables = [_Table() for _ in children]
    starting = defaultdict(list)
    for number, candidate in enumerate(candidates):
        starting[candidate.root].append(number)
    for node in reversed(top_down(children, root)):
        for number in starting[node]:
            _, arcs, cost = candidates[number]
            uncovered = {x: (1 << len(children[x])) - 1 for x in (node, *arcs)}
            for parent, bit in map(place.__getitem__, arcs):
                uncovered[parent] ^= bit
            covered = uncovered.pop(node) ^ ((1 << len(children[node])) - 1)
            open_nodes = [(x, rest) for x, rest in uncovered.items() if rest]
            cost += sum([tables[x].best(x, rest).cost for x, rest in open_nodes])
            tables[node].offer(covered, _Choice(cost, number, open_nodes))
    pending, chosen = [(root, (1 << len(children[root])) - 1)], []
    if (total := tables[root].best(*pending[0]).cost) < math.inf:
        for node, arcs_left in pending:
            if arcs_left:
                choice = tables[node].best(node, arcs_left)
                chosen.append(choice.candidate)
                pending += choice.rest
    return total, chosen


class _Table:
    """One node's `bestCover` and `bestScore`."""

    def __init__(self) -> None:
        self._by_first_arc: dict[int, dict[int, _Choice]] = defaultdict(dict)
        self._best = {0: _Choice(0.0, -1, ())}

    def offer(self, arcs: int, choice: _Choice) -> None:
        first = arcs & -arcs
        known = self._by_first_arc[first].get(arcs)
        if 0 < arcs < first << EXACT_DEGREE and not (known and known.cost <= choice.cost):
            self._by_first_arc[first][arcs] = choice

    def best(self, node: int, wanted: int) -> _Choice:
        best, pending = self._best, [wanted]
        while pending:  # a long list is too deep for recursion
            if (arcs := pending[-1]) in best:
                pending.pop()
                continue
            fitting = [e for e in self._by_first_arc[arcs & -arcs].items() if not e[0] & ~arcs]
            if unsolved := [arcs ^ own for own, _ in fitting if arcs ^ own not in best]:
                pending += unsolved
                continue
            best[arcs] = _Choice(math.inf, -1, ())
            for own, (cost, number, rest) in fitting:
                if (total := cost + best[arcs ^ own].cost) < best[arcs].cost:
                    best[arcs] = _Choice(total, number, (*rest, (node, arcs ^ own)))
        return best[wanted]
