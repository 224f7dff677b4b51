"""Tagging accuracy and labelled bracket F1 of a parser."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from ebmt_tsc.syntax.tree import Tree

_IGNORED_TAGS = frozenset({",", ":", ".", "``", "''"})


@dataclass(frozen=True)
class ParserScore:
    """Both in percent."""

    tags: float
    f1: float


def score_parses(gold: Sequence[Tree], found: Sequence[Tree]) -> ParserScore:
    """Score as EVALB does: the root and words with a gold punctuation tag make no brackets."""
    words = right_tags = brackets = right_brackets = 0
    for wanted, parsed in zip(gold, found, strict=True):
        tags = [leaf.category for leaf in wanted.leaves()]
        words += len(tags)
        right_tags += sum(t == leaf.category for t, leaf in zip(tags, parsed.leaves(), strict=True))
        positions = [0, *accumulate(tag not in _IGNORED_TAGS for tag in tags)]
        a, b = _brackets(wanted, positions), _brackets(parsed, positions)
        brackets += a.total() + b.total()
        right_brackets += (a & b).total()
    return ParserScore(100 * right_tags / words, 200 * right_brackets / max(brackets, 1))


def _brackets(tree: Tree, positions: list[int]) -> Counter[tuple[str, int, int]]:
    found: Counter[tuple[str, int, int]] = Counter()

    def visit(node: Tree, start: int) -> int:
        end = start if node.children else start + 1
        for child in node.children:
            end = visit(child, end)
        if node.children and node is not tree and positions[start] < positions[end]:
            found[node.category, positions[start], positions[end]] += 1
        return end

    visit(tree, 0)
    return found
