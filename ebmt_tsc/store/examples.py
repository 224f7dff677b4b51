"""The example store: everything that decoding knows about the corpus."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ebmt_tsc.lexicon.dictionary import WordRows, make_word_rows
from ebmt_tsc.lexicon.profiles import Profiles, make_profiles
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lexicon.vocabulary import UNKNOWN, Vocabulary
from ebmt_tsc.lexicon.word_table import Row
from ebmt_tsc.result import Example
from ebmt_tsc.store.alternatives import make_alternatives
from ebmt_tsc.store.arrays import Floats, Ints
from ebmt_tsc.store.index import TreeletIndex, make_index
from ebmt_tsc.store.nodes import FlatTrees, Nodes, make_nodes
from ebmt_tsc.store.origins import Origins, make_origins
from ebmt_tsc.store.pairs import Side, leaf_log_probabilities, make_sides
from ebmt_tsc.store.span_index import SpanIndex, make_span_index
from ebmt_tsc.store.target_models import Tables, TargetModels, make_target_models
from ebmt_tsc.store.target_trees import TargetTrees, make_target_trees
from ebmt_tsc.store.word_index import WordIndex, make_word_index
from ebmt_tsc.store.word_scores import WordScores, make_word_scores
from ebmt_tsc.syntax.tree import Tree

_MOST_PLACES = 500


@dataclass(frozen=True)
class AlignedCorpus:
    """The pairs as the stages leave them. Source words are in their `matching_key` form.

    `spellings` has both sides as written for the pairs that have placeholders. `origins` and
    `trees` are read once, so they need not be in memory.
    """

    origins: Iterable[Example]
    sources: Packed[str]
    targets: Packed[str]
    links: Packed[tuple[int, int]]
    trees: Iterable[FlatTrees]
    spellings: tuple[Packed[str], Packed[str]] = field(default_factory=lambda: (Packed(), Packed()))
    target_trees: Iterable[Tree] = ()


@dataclass(frozen=True)
class Store:
    """In both word vocabularies, the words that are matched come before all others."""

    source_words: Vocabulary
    target_words: Vocabulary
    productions: Vocabulary
    categories: Vocabulary
    origins: Origins
    source: Side
    target: Side
    nodes: Nodes
    index: TreeletIndex
    word_rows: WordRows
    leaf_log_probability: Floats
    profiles: Profiles
    words: WordIndex
    spans: SpanIndex
    scores: WordScores
    models: TargetModels
    target_trees: TargetTrees = field(default_factory=make_target_trees)

    def number(self, key: str) -> int:
        """Return the number of a source word that is in some example; else `UNKNOWN`."""
        number = self.source_words.get(key)
        return number if number < len(self.words.bit) else UNKNOWN

    def word_label(self, key: str) -> int:
        """Return the label that the treelet index has for a word's `literal_key`."""
        return 2 * self.source_words.get(key)

    def frequency(self, key: str) -> int:
        """Return how often a source word occurs."""
        number, start = self.number(key), self.words.word_start.data
        return 0 if number == UNKNOWN else start[number + 1] - start[number]

    def occurrences(self, key: str) -> Ints:
        """Return the positions of a source word."""
        first = self.words.word_start[self.number(key)]
        return self.words.suffixes[first : first + self.frequency(key)]

    def linking(self, source: str, target: str) -> list[int]:
        """Return an example in which two words are linked, if one is soon found."""
        places, wanted = self.occurrences(source), self.target_words.get(target)
        places = places[:: 1 + len(places) // _MOST_PLACES]
        first, end = self.source.link_start[places], self.source.link_start[places + 1]
        linked = first < end
        fits = [self.target.word[self.source.links[k[linked]]] == wanted for k in (first, end - 1)]
        found: list[int] = self.words.example[places[linked][fits[0] | fits[1]][:1]].tolist()
        return found


def make_store(
    corpus: AlignedCorpus, table: Iterable[Row], tables: Tables, source_language: str
) -> Store:
    """Lay out a corpus and its word table and language models."""
    source_words, target_words = Vocabulary(corpus.sources.items), Vocabulary(corpus.targets.items)
    profiles = make_profiles(source_words.words, source_language)
    source, target = make_sides(corpus.sources, corpus.targets, corpus.links)
    source = source.with_spellings(corpus.spellings[0], source_words)
    target = target.with_spellings(corpus.spellings[1], target_words)
    word_rows = make_word_rows(table, source_words, target_words)
    nodes, productions, categories, forests = make_nodes(corpus.trees, source, target)
    alternatives = make_alternatives(forests, nodes, source, categories)
    return Store(
        source_words=source_words,
        target_words=target_words,
        productions=productions,
        categories=categories,
        origins=make_origins(corpus.origins),
        source=source,
        target=target,
        nodes=nodes,
        index=make_index(nodes, alternatives, source),
        word_rows=word_rows,
        leaf_log_probability=leaf_log_probabilities(source, target, word_rows),
        profiles=profiles,
        words=make_word_index(source),
        spans=make_span_index(nodes, alternatives.spans, categories, source, target),
        scores=make_word_scores(source, target),
        models=make_target_models(tables, target_words),
        target_trees=make_target_trees(corpus.target_trees),
    )
