"""Rule selection: the most similar proper rule set (SimTran, section 4.1)."""

from __future__ import annotations

from collections.abc import Iterable

from ebmt_tsc.result import Example
from ebmt_tsc.transfer.cover import Candidate, minimum_cover
from ebmt_tsc.transfer.graphs import Graph, children_of, root_of
from ebmt_tsc.transfer.matching import Match, is_proper

_EACH_RULE = 0.1
"""Of two covers by rules that match perfectly, this prefers the one with fewer and larger rules.
It is not asked of what a user wrote or corrected, which so outranks a corpus rule as similar."""


def cost_of(match: Match) -> float:
    """Return a match's cost in the cover."""
    return match.distance + match.doubt + _EACH_RULE * (not isinstance(match.origin, Example))


def select_rules(given: Graph, matches: Iterable[Match]) -> list[Match]:
    """Return the cheapest cover's instances, the most similar first; none if there is no cover.

    Of equally similar ones, what a user wrote or corrected comes before the corpus.
    """
    children = children_of(given)
    proper = [match for match in matches if is_proper(match, given, children)]
    candidates = []
    for match in proper:
        root = match.nodes[root_of(match.rule.matching)]
        candidates.append(Candidate(root, [n for n in match.nodes if n != root], cost_of(match)))
    _, chosen = minimum_cover(children, root_of(given), candidates)
    return sorted(
        (proper[number] for number in sorted(chosen)),
        key=lambda m: (m.distance, not isinstance(m.origin, Example), m.doubt),
    )
