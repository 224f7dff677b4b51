"""Cutting from the examples the rules that are most like each part of an input.

Every connected part of an example is a rule, far too many to list. For each input arc we take the
examples that share both its words, or failing that one, and a default rule that shares neither;
for each node, the examples that share the most arcs below it. Among equally similar examples the
paper has no way to choose, so they vote.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.lexicon.similarity import Similarity
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.transfer.corpus import DependencyCorpus
from ebmt_tsc.transfer.distance import Distance
from ebmt_tsc.transfer.graphs import NONE, Graph, Node, is_left, root_of, top_down
from ebmt_tsc.transfer.matching import Match
from ebmt_tsc.transfer.rules import Rule, cut

_SAMPLE = 300
_ENOUGH = 3
"""With so many examples of both words, those of one are not consulted."""
_LARGE_MATCHES = 4
_MOST_NODES = 12
_TRIES = 4
_VOTE, _WORDS, _DROPPED, _DEFAULT = 0.08, 0.15, 0.2, 0.3
"""A rule's doubt: for -ln of its share of the votes, for the mean -ln p of its words' translations,
for each word that it drops, and for being a default rule. Set on the Tatoeba dev set."""
_SEPARATORS = ",", "CC"
_LIKE = 4.0
"""A vote falls by this power of e from the same meaning to an unrelated one."""


class _Word(NamedTuple):
    key: str
    tag: str


class _Found(NamedTuple):
    rule: Rule
    example: int | None
    doubt: float


class Retriever:
    """Matches an input to the examples of one corpus."""

    def __init__(self, corpus: DependencyCorpus, distance: Distance) -> None:
        self._corpus, self._store = corpus, corpus.store
        self._distance = distance
        self._similarity = Similarity(corpus.store.profiles, corpus.store.source_words)
        self._sharing_both = lru_cache(maxsize=1 << 12)(self._arcs_between)
        self._arc_rules = lru_cache(maxsize=1 << 14)(self._rules_for_arc)
        self._default = lru_cache(maxsize=None)(self._default_rule)

    def matches(self, given: Graph, children: Sequence[Sequence[int]]) -> Iterator[Match]:
        """Yield matches, among them one of each single arc that is sure to be proper."""
        shared: dict[int, tuple[Ints, NDArray[np.float64]]] = {}
        for head in reversed(top_down(children, root_of(given))):
            places, items = [], _list_items(given, head, children[head])
            for child in children[head]:
                words = [_Word(given[n].word or "", given[n].category) for n in (head, child)]
                arc = given[child].arc, is_left(given, child)
                places.append(self._sharing_both(words[0].key, words[1].key, self._label(*arc)))
                default = self._default(words[0].tag, *arc, child not in items)
                for found in (*self._arc_rules(*words, *arc), default):
                    if child not in items or _keeps_its_order(found.rule):
                        yield self._match(given, (head, child), found)
            if not places:
                continue
            shared[head] = roots, sizes = self._shared_arcs(children[head], places, shared)
            best = np.argsort(-sizes, kind="stable")[:_LARGE_MATCHES]
            for root in roots[best].tolist():
                yield from self._large_matches(given, children, head, root)

    def _match(self, given: Graph, nodes: Sequence[int], found: _Found) -> Match:
        distance = self._distance.of_graphs(given, nodes, found.rule.matching)
        return Match(found.rule, nodes, distance, found.example, found.doubt)

    def _label(self, arc: str, on_the_left: bool) -> int:
        """An arc that no example has gets a label that none has."""
        category = self._store.categories.get(arc)
        return 2 * category + on_the_left if category >= 0 else -2

    def _arcs_between(self, head: str, child: str, label: int) -> Ints:
        """Return the dependents' positions, in the order of their heads'."""
        corpus, above, below = self._corpus, self._store.number(head), self._store.number(child)
        if NONE in (above, below):
            return corpus.word[:0]
        found = min(corpus.by_head.of(above + 1), self._store.occurrences(child), key=len)
        found = found[(corpus.word[found] == below) & (corpus.label[found] == label)]
        found = found[corpus.word[corpus.governor[found]] == above]
        return np.take(found, np.argsort(corpus.governor[found], kind="stable"))

    def _rules_for_arc(
        self, head: _Word, child: _Word, arc: str, on_the_left: bool
    ) -> list[_Found]:
        corpus, label = self._corpus, self._label(arc, on_the_left)
        both = self._sharing_both(head.key, child.key, label)
        found = [self._elected(both, None, None)]
        if len(both) < _ENOUGH:
            if (number := self._store.number(head.key)) != NONE:
                arcs = corpus.by_head.of(number + 1)
                found.append(self._elected(arcs[corpus.label[arcs] == label], None, child))
            if len(arcs := self._store.occurrences(child.key)):
                found.append(self._elected(arcs[corpus.label[arcs] == label], head, None))
        return list(filter(None, found))

    def _elected(self, arcs: Ints, head: _Word | None, child: _Word | None) -> _Found | None:
        """Return the commonest rule of some arcs. A word that is given is only to be resembled."""
        corpus = self._corpus
        arcs = arcs[:: 1 + len(arcs) // _SAMPLE]
        heads, place = corpus.governor[arcs], corpus.projection.place
        votes = np.ones(len(arcs))
        kinds = corpus.satellites[arcs] * 2 + (place[arcs] < place[heads])
        for ours, positions, others in ((head, heads, arcs), (child, arcs, heads)):
            partner = corpus.partner[positions]
            if ours:
                likeness = self._similarity.to_every_word(*ours)[corpus.word[positions]]
                same_tag = corpus.tag[positions] == self._store.categories.get(ours.tag)
                votes *= (0.2 + same_tag) * np.exp(_LIKE * (likeness - 1))
                votes *= corpus.projection.image[positions] != NONE
            else:
                kinds = kinds * 1_000_003 + corpus.translation[positions]
                votes *= (partner == NONE) | ((partner == others) & (head is child is None))
        if not (total := votes.sum()):
            return None
        kind = np.unique(kinds, return_inverse=True)[1]
        support = np.bincount(kind, votes)[kind]
        for n in np.lexsort((-votes, -support))[:_TRIES].tolist():
            ends = heads.item(n), arcs.item(n)
            own = [end for end, like in zip(ends, (head, child), strict=True) if not like]
            share = support[n] / (total + votes[n])
            if votes[n] and (found := self._cut(ends, own, share)):
                return found
        return None

    def _cut(self, positions: Sequence[int], own: Sequence[int], share: float) -> _Found | None:
        """The words at `own` are the input's; their translations must be theirs alone."""
        corpus, store = self._corpus, self._store
        if any(corpus.partner.item(position) not in (NONE, *own) for position in own):
            return None
        example = store.words.example.item(positions[0])
        first = store.source.start.item(example)
        if not (rule := cut(corpus.pair(example), [position - first for position in positions])):
            return None
        surprise = -sum(map(store.leaf_log_probability.item, own)) / len(own)
        dropped = [corpus.projection.image.item(position) for position in own].count(NONE)
        return _Found(
            rule, example, _WORDS * surprise + _DROPPED * dropped - _VOTE * math.log(share)
        )

    def _default_rule(self, tag: str, arc: str, on_the_left: bool, may_move: bool) -> _Found:
        """Return the non-lexical rule with the order that such arcs mostly have in the corpus."""
        corpus = self._corpus
        arcs = corpus.by_label.of(self._label(arc, on_the_left) + 1)
        arcs = arcs[corpus.tag[corpus.governor[arcs]] == self._store.categories.get(tag)]
        ours, theirs = (corpus.projection.image[p] for p in (arcs, corpus.governor[arcs]))
        moved = ((ours < theirs) != on_the_left)[(ours != NONE) & (theirs != NONE)]
        sides = on_the_left, on_the_left != (may_move and 2 * int(moved.sum()) > len(moved) + 2)
        matching, construction = (
            [Node(None, category, NONE, "", 1), Node(None, "", 0, arc, 0 if left else 2)]
            for category, left in zip((tag, ""), sides, strict=True)
        )
        return _Found(Rule(matching, construction, (0, 1), (0, 1), (0, 1)), None, _DEFAULT)

    def _shared_arcs(
        self,
        dependents: Sequence[int],
        places: Sequence[Ints],
        below: dict[int, tuple[Ints, NDArray[np.float64]]],
    ) -> tuple[Ints, NDArray[np.float64]]:
        """Return the example nodes that share an arc with a node, and how much they share below it.

        A rare arc counts for more. The commonest only add to what others have found.
        """
        corpus = self._corpus
        heads = [corpus.governor[arcs] for arcs in places]
        roots = np.unique(np.concatenate([own[:: 1 + len(own) // _SAMPLE] for own in heads]))
        sizes = 0.05 * self._store.leaf_log_probability[roots].astype(np.float64)
        for child, arcs, own in zip(dependents, places, heads, strict=True):
            if len(arcs):
                at = np.minimum(own.searchsorted(roots), len(arcs) - 1)
                gain = (
                    1
                    + 1 / math.log(2 + len(arcs))
                    + 0.05 * self._store.leaf_log_probability[arcs[at]]
                )
                if child in below and len(deeper := below[child][0]):
                    there = np.minimum(deeper.searchsorted(arcs[at]), len(deeper) - 1)
                    gain = gain + below[child][1][there] * (deeper[there] == arcs[at])
                sizes += gain * (own[at] == roots)
        return roots, sizes

    def _large_matches(
        self, given: Graph, children: Sequence[Sequence[int]], head: int, root: int
    ) -> Iterator[Match]:
        """Yield the part of an example that has the input's words, and it with like dependents."""
        corpus, same, like = self._corpus, [(head, root)], list[tuple[int, int]]()
        for ours, theirs in same:
            free = corpus.by_governor.of(theirs + 1).tolist() if children[ours] else []
            waiting = {c: self._label(given[c].arc, is_left(given, c)) for c in children[ours]}
            for kept in (same, like):
                for child, label in list(waiting.items())[:_MOST_NODES]:
                    fitting = [p for p in free if corpus.label.item(p) == label]
                    if kept is same:
                        number = self._store.number(given[child].word or "")
                        fitting = [p for p in fitting if corpus.word.item(p) == number]
                    else:
                        fitting = [p for p in fitting if corpus.projection.image.item(p) != NONE]
                    if fitting and len(same) + len(like) < _MOST_NODES:
                        kept.append((child, fitting[0]))
                        free.remove(fitting[0])
                        del waiting[child]
        for pairs in (same, same + like) if like else (same,):
            nodes, positions = zip(*pairs, strict=True)
            if len(nodes) > 2 and (found := self._cut(positions, positions[: len(same)], 0.5)):
                yield self._match(given, nodes, found)


def _list_items(given: Graph, head: int, dependents: Sequence[int]) -> set[int]:
    """Return the dependents that are listed with their head, though their arcs do not say so.

    A head's noun phrase is more often a modifier, which the examples may move.
    """
    if not any(given[n].category == "CC" for n in dependents):
        return set()
    return {
        n
        for before, n in pairwise(dependents)
        if head < before and given[before].category in _SEPARATORS
    }


def _keeps_its_order(rule: Rule) -> bool:
    """Return whether the rule of an arc to the right writes the dependent after the head."""
    head, child = rule.lexical_mapping
    return (
        NONE not in (head, child) and rule.construction[head].place < rule.construction[child].place
    )
