"""Node and graph distance (SimTran, section 3)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Protocol

from ebmt_tsc.languages import records
from ebmt_tsc.lexicon.similarity import Similarity
from ebmt_tsc.lexicon.wordnet import load_wordnet, part_of_speech
from ebmt_tsc.transfer.graphs import LEMMA, Graph, Node
from ebmt_tsc.transfer.hierarchy import TypeHierarchy

SEMANTIC_WEIGHT = 2.0
"""The weight δ_s. The paper gives no value for it, nor for the next."""
OTHER_WORD_PENALTY = 0.2

IS = "is"
"""The feature whose value is a type to which the word itself must belong."""


class Thesaurus(Protocol):
    """Word similarity, in the role of the paper's Japanese thesaurus (Bunrui Goi Hyou)."""

    def knows(self, word: str, category: str) -> bool:
        """Return whether a word has a place in the thesaurus."""

    def similarity(self, word: str, other: str, category: str) -> float:
        """Return how like two known words are, from 0 to 1."""


class LinThesaurus:
    """Lin similarity in WordNet, which knows English nouns and verbs."""

    def __init__(self, language: str, similarity: Similarity) -> None:
        self._similarity = similarity
        self._is_english = records.language(language).has_resources

    def knows(self, word: str, category: str) -> bool:
        pos = part_of_speech(category)
        return self._is_english and pos in ("n", "v") and _is_in_wordnet(word, pos)

    def similarity(self, word: str, other: str, category: str) -> float:
        return self._similarity.between(word, category, other)


@lru_cache(maxsize=1 << 15)
def _is_in_wordnet(word: str, pos: str) -> bool:
    return bool(load_wordnet().lemmas(word, pos))


def has_word(given: Node, word: str | None) -> bool:
    """Return whether an input node is a rule's word, or an inflection of it."""
    return given.word == word or (LEMMA, word) in given.features


@dataclass(frozen=True)
class Distance:
    """The distance of an input from a rule. It is not symmetric."""

    thesaurus: Thesaurus
    types: TypeHierarchy

    def of_graphs(self, given: Graph, nodes: Sequence[int], matching: Graph) -> float:
        """Return D_g, where `nodes` are the input's for each matching node.

        The formula's minimum over a node's arcs is left to the cover, which sees every match.
        """
        pairs = zip(nodes, matching, strict=True)
        return sum([self.of_nodes(given[n], wanted) for n, wanted in pairs]) / len(matching)

    def of_nodes(self, given: Node, wanted: Node) -> float:
        """Return D_n."""
        count = bool(wanted.category) + len(wanted.features)
        total = self.of_features(given, wanted) + SEMANTIC_WEIGHT * self.of_words(given, wanted)
        return total / (count + SEMANTIC_WEIGHT)

    def of_features(self, given: Node, wanted: Node) -> int:
        """Return D_f: 0 for each of the rule's features that is consistent, and 1 for any other.

        The paper prints these two cases the other way round. That cannot be meant: an input would
        be furthest from the rule that it matches best.
        """
        subsumes = self.types.subsumes
        distance = int(bool(wanted.category) and not subsumes(wanted.category, given.category))
        for name, value in wanted.features:
            ours = [(IS, given.word or ""), *given.features]
            distance += not any(name == own and subsumes(value, found) for own, found in ours)
        return distance

    def of_words(self, given: Node, wanted: Node) -> float:
        """Return D_s. A non-lexical node counts as an unknown word."""
        if has_word(given, wanted.word):
            return 0.0
        ours, theirs, category = given.word or "", wanted.word or "", given.category
        unknown = [not (word and self.thesaurus.knows(word, category)) for word in (ours, theirs)]
        if any(unknown):
            return sum(unknown) / 2
        apart = 1 - self.thesaurus.similarity(ours, theirs, category)
        return (apart + OTHER_WORD_PENALTY) / (1 + OTHER_WORD_PENALTY)
