"""Matching written and learnt rules to an input (tree cover paper, definition 1)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import starmap
from typing import NamedTuple

from ebmt_tsc.lexicon.wordnet import part_of_speech
from ebmt_tsc.result import Example
from ebmt_tsc.transfer.distance import Distance, has_word
from ebmt_tsc.transfer.graphs import (
    LEMMA,
    NONE,
    Graph,
    Node,
    children_of,
    is_left,
    root_of,
    top_down,
)
from ebmt_tsc.transfer.projection import UNLINKED
from ebmt_tsc.transfer.rules import Rule

_NO_WORD = ""
_MOST_PLACINGS = 200
"""Of one rule at one node, whole or partial. A rule fits a long list in very many ways."""


class Match(NamedTuple):
    """A rule instance: `nodes` has the input's node for each matching node.

    `doubt` adds to the cost for what distance does not see: that few examples agree with the rule.
    The input nodes that are `tied` have one translation between them.
    """

    rule: Rule
    nodes: Sequence[int]
    distance: float
    origin: int | Example | None = None
    doubt: float = 0.0
    tied: Sequence[int] = ()


def is_proper(match: Match, given: Graph, children: Sequence[Sequence[int]]) -> bool:
    """Return whether every pivot has a structural mapping (SimTran, section 4.1).

    The paper searches again without the rules that fail. A node is a pivot just if the match leaves
    one of its arcs to another, which is known beforehand. No word may be lost, either.
    """
    rule, inside = match.rule, set(match.nodes)
    for own, n in enumerate(match.nodes):
        if rule.lexical_mapping[own] == NONE:
            word = rule.matching[own].word
            if word is not None and not has_word(given[n], word):
                return False
        is_loose = rule.upward_mapping[own] == rule.downward_mapping[own] == NONE
        if is_loose and not inside.issuperset(children[n]):
            return False
    return True


class _Listed(NamedTuple):
    rule: Rule
    origin: Example
    doubt: float
    is_sure: bool
    fixed: Container[str | None]


class RuleBase:
    """Rules with their origins. A rule of one node is an entry of the dictionary."""

    def __init__(self, distance: Distance, newest: int = 0) -> None:
        """If `newest` is given, only so many rules are tried for one word."""
        self.changes = 0
        """How often a rule has been added or removed."""
        self._newest = newest
        self._words: dict[str, list[tuple[str, Example]]] = defaultdict(list)
        self._distance = distance
        self._removed: set[Example] = set()
        self._rules: list[_Listed] = []
        self._by_word: dict[str, list[tuple[int, int]]] = defaultdict(list)

    def add(
        self,
        rule: Rule,
        origin: Example,
        doubt: float = 0.0,
        is_sure: bool = False,
        fixed: Container[str | None] = (),
    ) -> None:
        """Add a rule. It will be tried where the input has one of its `_index_nodes`.

        One that `is_sure` costs nothing where the input has its root's word. Its `fixed` words have
        one translation between them, so no similar word can stand for any of them.
        """
        self.changes += 1
        self._removed.discard(origin)
        words = [(rule.matching[n].word or "", n) for n in _index_nodes(rule.matching)]
        if len(rule.matching) == 1:
            own = sorted((x for x in rule.construction if x.arc != UNLINKED), key=lambda x: x.place)
            written = [node.word for node in own]
            for word, _ in words if any(written) else ():
                self._words[word].insert(0, (" ".join(filter(None, written)), origin))
            return
        for key, n in words or [(_NO_WORD, root_of(rule.matching))]:
            self._by_word[key].append((len(self._rules), n))
        self._rules.append(_Listed(rule, origin, doubt, is_sure, fixed))

    def remove(self, origin: Example) -> None:
        """Take out all rules from `origin`."""
        self.changes += 1
        self._removed.add(origin)

    def entry(self, node: Node) -> tuple[str, Example] | None:
        """Return the newest translation of a word or its lemma, with its origin."""
        listed = (entry for key in _forms(node) for entry in self._words.get(key, ()))
        return next((entry for entry in listed if entry[1] not in self._removed), None)

    def matches(self, given: Graph, children: Sequence[Sequence[int]]) -> Iterator[Match]:
        """Yield the matches of all rules, those of later rules first.

        A rule that has words, and meets every one, is at no distance. By the paper's formula its
        non-lexical nodes would put it behind any example, which is not what its writer meant.
        """
        starts = set()
        for n, node in enumerate(given) if self._rules else ():
            for key in (*_forms(node), _NO_WORD):
                for number, theirs in self._by_word.get(key, [])[-self._newest :]:
                    matching, ours = self._rules[number].rule.matching, n
                    while matching[theirs].parent != NONE and given[ours].parent != NONE:
                        if not self._fits_arc(given, ours, matching, theirs):
                            break
                        ours, theirs = given[ours].parent, matching[theirs].parent
                    if matching[theirs].parent == NONE:
                        starts.add((number, ours))
        for number, root in sorted(starts, reverse=True):
            rule, origin, doubt, is_sure, fixed = self._rules[number]
            is_sure = is_sure and has_word(given[root], rule.matching[root_of(rule.matching)].word)
            if origin in self._removed:
                continue
            for nodes in self._placings(given, children, rule.matching, root):
                pairs = [(given[n], x) for n, x in zip(nodes, rule.matching, strict=True) if x.word]
                if any(x.word in fixed and not has_word(word, x.word) for word, x in pairs):
                    continue
                is_met = is_sure or (pairs and not any(starmap(self._distance.of_nodes, pairs)))
                distance = 0.0 if is_met else self._distance.of_graphs(given, nodes, rule.matching)
                yield Match(rule, nodes, distance, origin, 0.0 if is_sure else doubt)

    def _placings(
        self, given: Graph, children: Sequence[Sequence[int]], matching: Graph, root: int
    ) -> Iterator[list[int]]:
        """Siblings with the same arc keep their order. Identical words are tried first."""
        top, *order = top_down(children_of(matching), root_of(matching))
        partial = [{top: root}] if self._fits_node(given, root, matching, top) else []
        for theirs in order:
            wanted = matching[theirs]
            alike = [k for k in order[: order.index(theirs)] if matching[k][2:4] == wanted[2:4]]
            grown = [
                placed | {theirs: ours}
                for placed in partial
                for ours in children[placed[wanted.parent]]
                if ours not in placed.values()
                and all(given[placed[k]].place < given[ours].place for k in alike)
                and self._fits_arc(given, ours, matching, theirs)
                and self._fits_node(given, ours, matching, theirs)
            ]
            grown.sort(
                key=lambda p: -sum(has_word(given[o], matching[t].word) for t, o in p.items())
            )
            partial = grown[:_MOST_PLACINGS]
        telling = _index_nodes(matching)
        for placed in partial:
            if not telling or any(has_word(given[placed[n]], matching[n].word) for n in telling):
                yield [placed[n] for n in range(len(matching))]

    def _fits_arc(self, given: Graph, ours: int, matching: Graph, theirs: int) -> bool:
        is_alike = self._distance.types.subsumes(matching[theirs].arc, given[ours].arc)
        return is_alike and is_left(matching, theirs) == is_left(given, ours)

    def _fits_node(self, given: Graph, ours: int, matching: Graph, theirs: int) -> bool:
        """A word may be matched by any other, at a distance; a bare category must be met."""
        wanted = matching[theirs]
        return wanted.word is not None or not self._distance.of_features(given[ours], wanted)


def _forms(node: Node) -> list[str]:
    return [node.word or "", *(value for name, value in node.features if name == LEMMA)]


def _index_nodes(matching: Graph) -> list[int]:
    """Return the nodes that have words; only the content words, if its tags show any."""
    lexical = [n for n, node in enumerate(matching) if node.word]
    content = [n for n in lexical if not _is_closed_class(matching[n].category)]
    return content or lexical


def _is_closed_class(tag: str) -> bool:
    return bool(tag) and not (tag.islower() or part_of_speech(tag))
