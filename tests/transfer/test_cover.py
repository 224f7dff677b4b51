import math
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.transfer.cover import EXACT_DEGREE, Candidate, minimum_cover


def test_the_papers_cover_costs_3_8():
    """Section 3. Kakeru (7) governs EC (3), buhin (4), kanzei (5) and tame (6) > fusegu > danpingu."""
    children = [[], [], [1], [], [], [], [2], [3, 4, 5, 6]]
    matches = {
        "pt2:21": Candidate(2, [1], 1.5),
        "pt6:62": Candidate(6, [2], 2.0),
        "pt1:73": Candidate(7, [3], 1.5),
        "pt3:74": Candidate(7, [4], 1.5),
        "pt2:75": Candidate(7, [5], 1.5),
        "pt3:76": Candidate(7, [6], 1.5),
        "pt5:72": Candidate(7, [6, 2], 0.3),
        "pt4:745": Candidate(7, [4, 5], 0.5),
        "pt4:756": Candidate(7, [5, 6], 2.5),
    }
    cost, chosen = minimum_cover(children, 7, list(matches.values()))
    assert cost == pytest.approx(3.8)
    assert {list(matches)[n] for n in chosen} == {"pt1:73", "pt4:745", "pt5:72", "pt2:21"}


@st.composite
def tree_and_matches(draw):
    size = draw(st.integers(1, 7))
    children, matches = [[] for _ in range(size)], []
    for node in range(1, size):
        children[draw(st.integers(0, node - 1))].append(node)
    inner = [node for node in range(size) if children[node]]
    for _ in range(draw(st.integers(0, 11)) if inner else 0):
        nodes = [draw(st.sampled_from(inner))]
        for _ in range(draw(st.integers(1, 3))):
            if free := [c for node in nodes for c in children[node] if c not in nodes]:
                nodes.append(draw(st.sampled_from(free)))
        matches.append(Candidate(nodes[0], nodes[1:], draw(st.integers(0, 9))))
    return children, matches


@given(tree_and_matches())
def test_the_cover_equals_brute_force(case):
    children, matches = case
    arcs = list(range(1, len(children)))
    subsets = (some for size in range(len(children)) for some in combinations(matches, size))
    costs = [
        sum(m.cost for m in s) for s in subsets if sorted(a for m in s for a in m.arcs) == arcs
    ]
    cost, chosen = minimum_cover(children, 0, matches)
    assert cost == min(costs, default=math.inf)
    if costs:
        assert sorted(arc for n in chosen for arc in matches[n].arcs) == arcs
        assert sum(matches[n].cost for n in chosen) == cost


@pytest.mark.parametrize(("degree", "cost"), [(EXACT_DEGREE, EXACT_DEGREE - 2), (40, 40)])
def test_a_long_list_with_a_match_of_every_two_arcs_is_covered(degree, cost):
    """Only the match of the list's two ends is free; past the exact degree it is too wide."""
    arcs = list(range(1, degree + 1))
    matches = [Candidate(0, [arc], 1) for arc in arcs]
    matches += [Candidate(0, two, 2 * (two != (1, degree))) for two in combinations(arcs, 2)]
    found, chosen = minimum_cover([arcs, *[[]] * degree], 0, matches)
    assert (found, sorted(arc for n in chosen for arc in matches[n].arcs)) == (cost, arcs)
