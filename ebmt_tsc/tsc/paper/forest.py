"""The greedy, backtracking search for a TSC forest (section 3.1.2, figure 3).

Figure 3 tries a node's TSCs by falling score until one has a forest under each substitution node.
Whether a node has a forest does not depend on the TSC above it, so it is settled once, bottom-up.
The TSC that the figure would reach is then the best one whose substitution nodes all have a
forest, and since the score is a sum over nodes, each child can be decided alone. The exponentially
many TSCs of an example are never listed.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.result import Method
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.tsc.paper.matching import InputNode, Matcher

_Scores = NDArray[np.float64]
_Allowed = Callable[[InputNode], bool]


@dataclass(frozen=True)
class Forest:
    """The tree t of a TSC at `root`, with a forest for each of its substitution nodes.

    Where no TSC matches, `method` is JOIN, and every inner child is substituted.
    """

    root: InputNode
    method: Method
    matching_score: float
    substitutions: dict[InputNode, Forest]


class ForestSearch:
    """The search over one input tree."""

    def __init__(self, matcher: Matcher) -> None:
        self._matcher = matcher
        self._strict: dict[InputNode, Forest | None] = {}

    def strict(self, node: InputNode) -> Forest | None:
        """Return what SearchTSC finds, or None where it fails."""
        if node not in self._strict:
            for child in node.children:  # bottom-up, so that recursion is as deep as the tree only
                if child.children:
                    self.strict(child)
            self._strict[node] = self._best(node, Method.TSC, lambda n: bool(self.strict(n)))
        return self._strict[node]

    def with_back_off(self, node: InputNode) -> Forest:
        """Return the strict forest or, failing that, back off as far down the tree as possible.

        A node with a TSC of its own keeps it and leaves the failure to its substitution nodes.
        One without drops the headword condition at its root, and at worst joins its children.
        """
        return (
            self.strict(node)
            or self._best(node, Method.TSC, lambda _: True)
            or self._best(node, Method.RELAXED, lambda _: True)
            or self._forest(node, Method.JOIN, 0.0, [c for c in node.children if c.children])
        )

    def _forest(
        self, root: InputNode, method: Method, score: float, cuts: list[InputNode]
    ) -> Forest:
        return Forest(
            root, method, score, dict(zip(cuts, map(self.with_back_off, cuts), strict=True))
        )

    def _best(self, root: InputNode, method: Method, allowed: _Allowed) -> Forest | None:
        occurrences = self._matcher.roots(root, same_headword=method is Method.TSC)
        if not len(occurrences):
            return None
        scores = self._expanded(root, occurrences, allowed)
        best = int(scores.argmax())
        if scores[best] == -np.inf:
            return None
        cuts = self._substitution_nodes(root, occurrences[best : best + 1], allowed)
        return self._forest(root, method, float(scores[best]), cuts)

    def _expanded(self, node: InputNode, occurrences: Ints, allowed: _Allowed) -> _Scores:
        """Return each occurrence's best score with `node` as a nonterminal of t."""
        scores = self._matcher.similarity(node, occurrences)
        for child, below in self._matcher.children(node, occurrences):
            scores += np.maximum(*self._options(child, below, allowed))
        return scores

    def _options(
        self, node: InputNode, occurrences: Ints, allowed: _Allowed
    ) -> tuple[_Scores, _Scores]:
        """Return the scores with `node` as a leaf of t and as a nonterminal; -inf if barred."""
        matcher = self._matcher
        as_nonterminal = np.full(len(occurrences), -np.inf)
        if not node.children:
            fits = matcher.match_as_leaf(node, occurrences)
        else:
            fits = matcher.match_as_substitution_node(occurrences) & allowed(node)
            if (deeper := matcher.match_as_nonterminal(node, occurrences)).any():
                as_nonterminal[deeper] = self._expanded(node, occurrences[deeper], allowed)
        return np.where(fits, matcher.similarity(node, occurrences), -np.inf), as_nonterminal

    def _substitution_nodes(
        self, node: InputNode, occurrence: Ints, allowed: _Allowed
    ) -> list[InputNode]:
        cuts = []
        for child, below in self._matcher.children(node, occurrence):
            if child.children:
                as_leaf, as_nonterminal = self._options(child, below, allowed)
                deeper = as_nonterminal[0] > as_leaf[0]
                cuts += self._substitution_nodes(child, below, allowed) if deeper else [child]
        return cuts
