"""Rule selection: the most similar proper rule set (SimTran, section 4.1)."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ebmt_tsc.result import Example
from ebmt_tsc.transfer.cover import Candidate, minimum_cover
from ebmt_tsc.transfer.graphs import Graph, children_of, root_of
from ebmt_tsc.transfer.matching import Match, is_proper

EACH_RULE = 0.1
"""Of two covers by rules that match perfectly, this prefers the one with fewer and larger rules.
It is not asked of what a user wrote or corrected, which so outranks a corpus rule as similar."""


class Offer(NamedTuple):
    """A match in the corpus. `cut` extracts its rule, or fails; only chosen matches are cut."""

    candidate: Candidate
    cut: Callable[[], Match | None]


def cost_of(match: Match) -> float:
    """Return a match's cost in the cover."""
    return match.distance + match.doubt + EACH_RULE * (not isinstance(match.origin, Example))


def select_rules(
    given: Graph, matches: Iterable[Match], offers: Iterable[Offer] = ()
) -> list[Match]:
    """Return the cheapest cover's instances, the most similar first; none if there is no cover.

    Of equally similar ones, what a user wrote or corrected comes before the corpus.
    """
    children = children_of(given)
    proper = [match for match in matches if is_proper(match, given, children)]
    candidates = []
    for match in proper:
        root = match.nodes[root_of(match.rule.matching)]
        candidates.append(Candidate(root, [n for n in match.nodes if n != root], cost_of(match)))
    made, waiting = dict(enumerate(proper)), dict(enumerate(offers, len(proper)))
    candidates += [offer.candidate for offer in waiting.values()]
    while True:
        chosen = sorted(minimum_cover(children, root_of(given), candidates)[1])
        for number in waiting.keys() & chosen:
            if (new := waiting.pop(number).cut()) and is_proper(new, given, children):
                made[number] = new
            else:
                candidates[number] = candidates[number]._replace(arcs=())
        if made.keys() >= set(chosen):
            return sorted(
                map(made.__getitem__, chosen),
                key=lambda m: (m.distance, not isinstance(m.origin, Example), m.doubt),
            )
