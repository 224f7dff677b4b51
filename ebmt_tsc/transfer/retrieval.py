"""Finding the rules for an input through treelet retrieval.

Every connected part of an example is a rule, far too many to list. So the input's dependency tree
is looked up in the treelet index, with flexible matching. Each maximal treelet and each single arc
gives one candidate rule: its most typical occurrence (`voting.pyx`). Each arc also has a default
rule without words, so a cover always exists.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from itertools import pairwise

from ebmt_tsc.lexicon.wordnet import part_of_speech
from ebmt_tsc.store.treelets.query import Arc, Query, Test
from ebmt_tsc.store.treelets.sampling import TreeletSampler
from ebmt_tsc.syntax.punctuation import PUNCTUATION_TAGS
from ebmt_tsc.text.tokenise import literal_key
from ebmt_tsc.transfer.corpus import DependencyCorpus
from ebmt_tsc.transfer.cover import Candidate
from ebmt_tsc.transfer.distance import Distance
from ebmt_tsc.transfer.graphs import NONE, Graph, Node, is_left, root_of
from ebmt_tsc.transfer.matching import Match
from ebmt_tsc.transfer.rules import Rule, cut
from ebmt_tsc.transfer.selection import EACH_RULE, Offer, cost_of
from ebmt_tsc.transfer.voting import Poll
from ebmt_tsc.transfer.word_choices import Votes, WordVotes

WEIGHTS = {
    # ln of a vote's weight gains, for each node of its treelet:
    "word": 0.5,  # that matches by word,
    "rarity": 0.1,  # times that word's inverse document frequency,
    "links": 0.2,  # and times ln p of its translation;
    "tag": 0.2,  # that matches by tag,
    "likeness": 2.0,  # times its Lin similarity;
    # and loses:
    "other_label": 1.0,  # if its arc has another category;
    "noise": 0.5,  # for each rare unlinked word, which no rule keeps.
    "sentence": 3.0,  # It gains this times the overlap of the two sentences,
    "arc": 1.5,  # and this if it is on an arc that has both of the input's words.
    "no_translation": 0.2,  # The factor of a vote for dropping a word,
    "no_unlinked": 0.35,  # and of one for adding none.
    "prior": 0.5,  # The votes that each answer starts with.
    # An occurrence's doubt, for ln of how far behind the winning answer it is on:
    "translation_doubt": 0.1,
    "side_doubt": 0.15,
    "unlinked_doubt": 0.1,
    "share_doubt": 0.04,  # for -ln of the share of the treelet's occurrences that agree with it;
    "tied_doubt": 0.05,  # for -ln p of a translation that two words share.
}
"""Chosen on Tatoeba's dev set. `make benchmark TABLES=transfer-weights` searches around them."""
_DEFAULT_DOUBT = 0.3
_MOST_TRANSLATIONS = 5
_SEPARATORS = ",", "CC"
_Bare = tuple[str | None, str, tuple[tuple[str, str], ...]]
"""A node's word, category and features."""


class Retriever:
    """Matches an input to the examples of one corpus."""

    def __init__(self, corpus: DependencyCorpus, distance: Distance) -> None:
        self._corpus, self._store = corpus, corpus.store
        self._distance = distance
        self._sampler = TreeletSampler(corpus.store.index.dependencies)
        self._poll = Poll(corpus.word_records(), corpus.store, WEIGHTS)
        self._apart = lru_cache(maxsize=1 << 16)(self._node_distance)
        self._default = lru_cache(maxsize=None)(self._default_rule)

    def retrieve(
        self, given: Graph, words: Sequence[str], children: Sequence[Sequence[int]]
    ) -> tuple[list[Offer], dict[int, WordVotes]]:
        """Return candidate rules, with a proper one for each arc; and each word's translations."""
        order = _preorder(children, root_of(given))
        number = {n: k for k, n in enumerate(order)}
        parents = [number.get(given[n].parent, NONE) for n in order]
        nodes = [self._described(given, n) for n in order]
        query = Query(
            tuple([Test(self._store.word_label(literal_key(words[n]))) for n in order]),
            tuple([Arc(parent, k) for k, parent in enumerate(parents) if k]),
            tuple([self._by_tag(given[n].category) for n in order]),
        )
        winners, votes = self._poll.hold(nodes, parents, self._sampler.treelets(query))

        items = set[int]().union(*(_list_items(given, n, children[n]) for n in order))
        offers: dict[tuple[int, ...], Offer] = {
            (n,): self._default_offer(given, n, n not in items) for n in order[1:]
        }
        bare = [(node.word, node.category, node.features) for node in given]
        word, tag = self._corpus.word.item, self._corpus.tag.item
        for members, positions, doubt, tied in winners:
            ours = [order[k] for k in members]
            key = tuple(ours)
            least = offers[key].candidate.cost if key in offers else math.inf
            if least <= doubt + EACH_RULE:  # it loses even at distance 0
                continue
            distance = sum(
                [
                    self._apart(bare[n], word(p), tag(p))
                    for n, p in zip(ours, positions, strict=True)
                ]
            ) / len(ours)
            if (cost := distance + doubt + EACH_RULE) >= least:
                continue
            if items.isdisjoint(ours[1:]) or self._keeps_order(given, ours, positions, items):
                match = partial(
                    self._cut, ours, positions, distance, doubt, [order[k] for k in tied]
                )
                offers[key] = Offer(Candidate(ours[0], ours[1:], cost), match)
        return list(offers.values()), {
            n: WordVotes(
                partial(_leading, self._corpus.translation, linked),
                partial(_leading, self._corpus.unlinked_word, unlinked),
            )
            for n, (linked, unlinked) in zip(order, votes, strict=True)
        }

    def _described(self, given: Graph, n: int) -> tuple[int, int, int, bool, str, str]:
        store, word, tag = self._store, given[n].word or "", given[n].category
        has_senses = part_of_speech(tag) in ("n", "v")
        return (
            store.number(word),
            store.categories.get(tag),
            self._label(given[n].arc, is_left(given, n)),
            has_senses,
            word,
            tag,
        )

    def _by_tag(self, tag: str) -> Test | None:
        return None if tag in PUNCTUATION_TAGS else Test(tag=self._store.categories.get(tag))

    def _label(self, arc: str, on_the_left: bool) -> int:
        return 2 * self._store.categories.get(arc) + on_the_left

    def _node_distance(self, ours: _Bare, word: int, tag: int) -> float:
        theirs = self._store.source_words.words[word], self._store.categories.words[tag]
        return self._distance.of_nodes(
            Node(*ours[:2], NONE, "", 0, ours[2]), Node(*theirs, NONE, "", 0)
        )

    def _keeps_order(
        self, given: Graph, nodes: Sequence[int], positions: Sequence[int], items: set[int]
    ) -> bool:
        """Return whether an occurrence writes each of a list's `items` after its head."""
        image = dict(zip(nodes, map(self._corpus.projection.image.item, positions), strict=True))
        return all(NONE < image[given[n].parent] < image[n] for n in items.intersection(nodes[1:]))

    def _cut(
        self,
        nodes: Sequence[int],
        positions: Sequence[int],
        distance: float,
        doubt: float,
        tied: Sequence[int],
    ) -> Match | None:
        example = self._store.words.example.item(positions[0])
        first = self._store.source.start.item(example)
        rule = cut(self._corpus.pair(example), [position - first for position in positions])
        return rule and Match(rule, nodes, distance, example, doubt, tied)

    def _default_offer(self, given: Graph, n: int, may_move: bool) -> Offer:
        head = given[n].parent
        rule = self._default(given[head].category, given[n].arc, is_left(given, n), may_move)
        distance = self._distance.of_graphs(given, (head, n), rule.matching)
        match = Match(rule, (head, n), distance, None, _DEFAULT_DOUBT)
        return Offer(Candidate(head, [n], cost_of(match)), lambda: match)

    def _default_rule(self, tag: str, arc: str, on_the_left: bool, may_move: bool) -> Rule:
        """Return the non-lexical rule with the order that such arcs mostly have in the corpus."""
        moves = may_move and self._corpus.usually_moves(tag, self._label(arc, on_the_left))
        matching, construction = (
            [Node(None, category, NONE, "", 1), Node(None, "", 0, arc, 0 if left else 2)]
            for category, left in ((tag, on_the_left), ("", on_the_left != moves))
        )
        return Rule(matching, construction, (0, 1), (0, 1), (0, 1))


def _leading(words_at: Callable[[int], tuple[str, ...]], votes: list[tuple[int, float]]) -> Votes:
    best = sorted(votes, key=lambda vote: (-vote[1], vote[0]))[:_MOST_TRANSLATIONS]
    return [(words_at(position), weight) for position, weight in best]


def _preorder(children: Sequence[Sequence[int]], root: int) -> list[int]:
    order, pending = [], [root]
    while pending:
        order.append(pending.pop())
        pending += reversed(children[order[-1]])
    return order


def _list_items(given: Graph, head: int, dependents: Sequence[int]) -> set[int]:
    """Return the conjuncts of `head`: `pears` and `plums` in `apples, pears and plums`.

    Their arcs look like those of modifiers, which the examples may reorder.
    """
    if not any(given[n].category == "CC" for n in dependents):
        return set()
    return {
        n
        for before, n in pairwise(dependents)
        if head < before and given[before].category in _SEPARATORS
    }
