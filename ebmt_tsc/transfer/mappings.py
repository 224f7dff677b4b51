"""From word links to a rule's three mappings (pattern paper, section 3)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.store.arrays import Floats, Ints
from ebmt_tsc.transfer.graphs import NONE, Graph, ancestors, children_of, root_of, top_down
from ebmt_tsc.transfer.rules import Rule, empty_node_above, rooted


def one_to_one(sources: Ints, targets: Ints, probabilities: Floats) -> NDArray[np.bool_]:
    """Return which links stay if the likeliest is taken first, and so on, each word only once.

    This stands in for Utsuro's method in line 1 of figure 3. A link that is the best of both its
    words would be taken whatever else is, so each round takes all such links at once.
    """
    kept = np.zeros(len(sources), np.bool_)
    alive = np.argsort(-probabilities, kind="stable")
    while len(alive):
        rank, is_best = np.arange(len(alive)), np.ones(len(alive), np.bool_)
        for side in (sources, targets):
            best = np.full(side.max() + 1, len(alive))
            np.minimum.at(best, side[alive], rank)
            is_best &= best[side[alive]] == rank
        kept[alive[is_best]] = True
        for side in (sources, targets):
            alive = alive[~np.isin(side[alive], side[kept], kind="table")]
    return kept


def structural_mappings(source: Graph, target: Graph, lexical: Sequence[int]) -> Rule:
    """Return a pair of structures as a sound rule, by figure 3.

    Where s1 is above s2 but t1 is below t2, s1 maps upward to a node above t2. If the figure's t3
    is already some word's image, as when two words simply swap places, an empty node serves.
    """
    construction, upward = list(target), list(lexical)
    children = children_of(source)
    for s1 in top_down(children, root_of(source)):
        below = {lexical[s2] for s2 in top_down(children, s1)[1:]}
        above = list(ancestors(construction, lexical[s1])) if lexical[s1] != NONE else []
        if inverted := [t2 for t2 in above if t2 in below]:
            related = {*upward, *lexical, NONE}
            t3 = t2 = inverted[-1]
            while construction[t3].parent not in related:
                t3 = construction[t3].parent
            upward[s1] = t3 if t3 != t2 else empty_node_above(construction, t2)
    return rooted(Rule(source, construction, lexical, upward, lexical))
