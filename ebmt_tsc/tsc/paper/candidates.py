"""All TSCs with the same tree, with their matching scores and P_TM (section 3.2, equation 4).

The same tree means the same shape, categories and inner headwords. Each candidate is scored on its
own example's leaf and substituted headwords.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.result import Method
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.tsc.paper.forest import Forest
from ebmt_tsc.tsc.paper.matching import InputNode, Mask, Matcher


@dataclass(frozen=True)
class Candidates:
    """A row for each example of a tree, a column for each node of its `frontier`.

    A frontier node is `replaced` if its target span gives way to the input's own translation:
    always for a substitution node, and for a leaf that matched by category alone.
    """

    frontier: list[InputNode]
    roots: Ints
    nodes: Ints
    replaced: Mask
    has_word: Mask
    """Where a leaf is the input's own word."""
    matching_score: NDArray[np.float64]
    log_translation_probability: NDArray[np.float64]
    """ln P_TM, still without the replaced leaves, whose translations are yet to be chosen."""
    leaf_count: int
    """N of equation 4. Substitution nodes are left out."""


def find_candidates(matcher: Matcher, forest: Forest) -> Candidates:
    """Retrieve the TSCs that have the tree of the top TSC of `forest`."""
    store = matcher.store
    roots = matcher.roots(forest.root, same_headword=forest.method is Method.TSC)
    roots = roots[_matching(matcher, forest, forest.root, roots)]
    score, log_sum = np.zeros(len(roots)), np.zeros(len(roots))
    frontier, columns, replaced, has_word = [], [], [], []
    for node, occurrences in _walk(matcher, forest, forest.root, roots):
        score += matcher.similarity(node, occurrences)
        if node in forest.substitutions:
            replaced.append(np.ones(len(roots), np.bool_))
            has_word.append(np.zeros(len(roots), np.bool_))
        elif node.children:
            continue
        else:
            same = matcher.same_headword(node, occurrences)
            linked = store.nodes.consistent[occurrences]
            own = store.leaf_log_probability[store.nodes.first_word[occurrences]]
            dropped = np.log(node.choices[0].probability) if node.choices else 0.0
            log_sum += np.where(same, own, np.where(linked, 0.0, dropped))
            replaced.append(~same & linked)
            has_word.append(same)
        frontier.append(node)
        columns.append(occurrences)
    leaves = len(frontier) - len(forest.substitutions)
    nodes, mask = np.stack(columns, axis=1), np.stack(replaced, axis=1)
    same, log_probability = np.stack(has_word, axis=1), log_sum / max(leaves, 1)
    return Candidates(frontier, roots, nodes, mask, same, score, log_probability, leaves)


def _matching(matcher: Matcher, forest: Forest, node: InputNode, occurrences: Ints) -> Mask:
    """Return which occurrences of a nonterminal also match everything below it in the tree."""
    matches = np.ones(len(occurrences), np.bool_)
    for child, below in matcher.children(node, occurrences):
        if child in forest.substitutions:
            matches &= matcher.match_as_substitution_node(below)
        elif child.children:
            matches &= matcher.match_as_nonterminal(child, below)
            matches[matches] = _matching(matcher, forest, child, below[matches])
        else:
            matches &= matcher.match_as_leaf(child, below)
    return matches


def _walk(
    matcher: Matcher, forest: Forest, node: InputNode, occurrences: Ints
) -> Iterator[tuple[InputNode, Ints]]:
    yield node, occurrences
    if node not in forest.substitutions:
        for child, below in matcher.children(node, occurrences):
            yield from _walk(matcher, forest, child, below)
