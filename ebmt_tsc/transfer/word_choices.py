"""Alternative words for the target tree's nodes, among which the language model chooses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ebmt_tsc.lexicon.dictionary import Choice
from ebmt_tsc.transfer.gluing import Candidates, Glued, Wording
from ebmt_tsc.transfer.graphs import NONE
from ebmt_tsc.transfer.matching import Match
from ebmt_tsc.transfer.projection import UNLINKED
from ebmt_tsc.transfer.rules import PART

Votes = Sequence[tuple[tuple[str, ...], float]]
"""Translations of one input word, each with the weight of the examples that have it."""

_DICTIONARY = 3.0
"""The weight of the dictionary's vote."""
_MOST_CHOICES, _LEAST_SHARE_OF_BEST = 4, 0.1
_IN_A_RULE = 0.2
"""What a translation gains in probability if a rule of the cover has it."""
_LEFT_OUT = 0.4
"""The probability of leaving out an unlinked word, where that of keeping it is 1."""


class WordVotes(NamedTuple):
    """How the examples voted on an input word's translation, and on an unlinked word beside it."""

    translations: Callable[[], Votes]
    unlinked: Callable[[], Votes]


def pooled(votes: Votes, listed: Sequence[Choice]) -> list[Choice]:
    """Return a word's likely translations in this sentence, the likeliest first."""
    weights: dict[tuple[str, ...], float] = defaultdict(float)
    for words, weight in (*votes, *[(words, _DICTIONARY * p) for words, p in listed]):
        weights[words] += weight
    ranked, total = sorted(weights.items(), key=lambda each: -each[1]), sum(weights.values())
    return [
        Choice(words, weight / total)
        for words, weight in ranked[:_MOST_CHOICES]
        if weight >= _LEAST_SHARE_OF_BEST * ranked[0][1]
    ]


def add_word_choices(
    root: Glued, matches: Sequence[Match], candidates: Candidates, voted: Mapping[int, WordVotes]
) -> None:
    """Add a word's other `candidates` to its rule's own, and let unlinked words change or go.

    What a user wrote or corrected stays, and so does a translation of several words or in parts.
    """
    tied = {n: instance for instance, match in enumerate(matches) for n in match.tied}
    nodes = [root]
    for node in nodes:
        nodes += node.children
        given = node.wordings
        if not given or given[0].instance == NONE:
            continue
        if not isinstance(matches[given[0].instance].origin, int):
            continue
        if node.source == NONE:
            if node.arc == UNLINKED and node.parent and node.parent.source != NONE:
                node.wordings = _in_its_place(node, node.parent, voted)
        elif node.source in tied:
            node.wordings = [w for w in given if w.instance == tied[node.source]] or given
        elif all(child.arc != PART for child in node.children):
            others = dict(candidates(node.source))
            node.wordings = [
                Wording(Choice(words, others.pop(words, 0.0) + _IN_A_RULE), instance)
                for (words, _), instance in given
            ] + [Wording(Choice(*other), NONE) for other in others.items()]


def _in_its_place(node: Glued, owner: Glued, voted: Mapping[int, WordVotes]) -> list[Wording]:
    """Return the choices for an unaligned word: keep it, drop it, or use its head's usual one.

    A rule that matched `cat` by its tag may bring the Chinese measure word for `book`.
    """
    own = node.wordings[0]
    choices = {own.choice.words: 1.0, (): _LEFT_OUT}
    if sum(child.arc == UNLINKED for child in owner.children) == 1:
        votes = [vote for vote in voted[owner.source].unlinked() if vote[0]]
        choices |= {own.choice.words: _LEFT_OUT} if votes else {}
        choices |= {words: p + _LEFT_OUT for words, p in pooled(votes, ())}
    return [Wording(Choice(*choice), own.instance) for choice in choices.items()]
