"""Learning transfer rules from a correction, for `--engine transfer`."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.penn import parse_tree
from ebmt_tsc.learning.stored.corrections import Analysis, StoredCorrection
from ebmt_tsc.learning.stored.database import DATABASE
from ebmt_tsc.lexicon.vocabulary import UNKNOWN
from ebmt_tsc.store.content_words import is_content_word, must_be_translated
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.punctuation import PUNCTUATION_TAGS
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.scripts import squeezed
from ebmt_tsc.transfer.decoder import TransferDecoder
from ebmt_tsc.transfer.graphs import NONE, children_of, connected, graph_of, root_of, top_down
from ebmt_tsc.transfer.notation import format_rule, parse_rule
from ebmt_tsc.transfer.patterns import find_patterns
from ebmt_tsc.transfer.projection import project, projected_pair
from ebmt_tsc.transfer.rules import Rule, cut

_ANY_PATTERN, _SURPRISE, _DROPPED = 0.1, 0.2, 0.2
"""The chosen costs of a pattern: a constant, for -ln p of its words, and for each word it drops.
Patterns are what differed from a draft, so hold the rarest translations and the worst links."""
_UNCONTESTED = 0.1


class LearntPatterns:
    """Finds a correction's patterns, and adds them to a transfer decoder's rules."""

    def __init__(self, model: Model, decoder: TransferDecoder) -> None:
        self._store, self._dictionary = model.store, model.dictionary()
        self._decoder = decoder

    def corrected_pair(self, tree: Tree, analysis: Analysis) -> Rule:
        """Return ⟨D_s, M_c, D_c⟩. There is no target parser, so D_c is projected."""
        source = [n._replace(word=k) for n, k in zip(graph_of(tree), analysis.keys, strict=True)]
        ours, theirs = np.array(analysis.links, np.int32).reshape(-1, 2).T
        keys = np.array(list(map(self._store.source_words.get, analysis.keys)), np.int32)
        words = np.array(list(map(self._store.target_words.get, analysis.target)), np.int32)
        projection = project(
            np.array([node.parent for node in source], np.int32),
            np.array([node.category in PUNCTUATION_TAGS for node in source]),
            (np.array([0, len(keys)], np.int32), np.array([0, len(words)], np.int32)),
            (ours, theirs),
            self._store.word_rows.probabilities(keys[ours], words[theirs]) * (words[theirs] >= 0),
        )
        return projected_pair(source, analysis.target, projection)

    def find(self, tree: Tree, analysis: Analysis) -> list[str]:
        """Return the patterns that our translation of `tree` lacks, in the rules' notation."""
        given, used, (phrase, *_) = self._decoder.transfer(tree)
        written = [word for _, wording in phrase.words for word in wording.choice.words]
        if squeezed(*written) == squeezed(*analysis.target):
            return []
        produced = [""] * len(given)
        for node, wording in phrase.words:
            if node.source != NONE:
                produced[node.source] = " ".join(wording.choice.words)
        texts = []
        correct = self.corrected_pair(tree, analysis)
        for pattern in find_patterns(used, produced, correct, self._tied(analysis)):
            with suppress(EbmtError):  # one that is too deep to be read back is not stored
                parse_rule(text := format_rule(pattern))
                texts.append(text)
        return texts

    def add(self, correction: StoredCorrection) -> None:
        """Put a correction's patterns in force.

        Where it left the words alone, the new structure is what was meant for that head word.
        """
        if not (patterns := correction.analysis.patterns):
            return
        tied = self.tied_words(correction.analysis)
        fixed = set[str | None]().union(*tied)
        for rule in map(parse_rule, patterns):
            for part in (rule, *self.parts(rule, tied)):
                surprise, dropped = self._corpus_disagreement(part)
                doubt = _ANY_PATTERN + _SURPRISE * surprise + _DROPPED * dropped
                word, tag, *_ = part.matching[root_of(part.matching)]
                is_meant = (
                    part is rule and len(rule.matching) > 2 and correction.analysis.changes <= 1
                )
                is_meant &= is_content_word(self._store, word or "", tag)
                if len(part.matching) > 1 or surprise < _UNCONTESTED:
                    self._decoder.patterns.add(part, correction.example(), doubt, is_meant, fixed)

    def remove(self, correction: StoredCorrection) -> None:
        """Undo `add`."""
        self._decoder.patterns.remove(correction.example())

    def parts(self, rule: Rule, tied: Sequence[set[str]]) -> Sequence[Rule]:
        """Return a pattern's single arcs, and its words that the dictionary lacks.

        Merging makes patterns so large that few other sentences would fit them whole. Words that
        are `tied` make a part of their own, and no other part has any of them.
        """
        nodes = list(enumerate(rule.matching))
        arcs = [[node.parent, n] for n, node in nodes if node.parent != NONE and len(nodes) > 2]
        new = [
            [n] for n, node in nodes if not self._dictionary.choices(node.word or "", node.category)
        ]
        groups = [own for words in tied if (own := [n for n, x in nodes if x.word in words])]
        parts = [
            p for p in arcs + new * (len(nodes) > 1) if all(set(p).isdisjoint(g) for g in groups)
        ]
        order = top_down(children_of(rule.matching), root_of(rule.matching))
        for group in groups:
            if 1 < len(whole := connected(rule.matching, group)) < len(nodes):
                parts.append([n for n in order if n in whole])
        return list(filter(None, (cut(rule, part) for part in parts)))

    def tied_words(self, analysis: Analysis) -> list[set[str]]:
        """Return the same groups as `_tied`, by their words: a stored pattern has no positions."""
        return [{analysis.keys[i] for i in group} for group in self._tied(analysis)]

    def _tied(self, analysis: Analysis) -> list[set[int]]:
        """Return each group of words that all need a translation, and have one between them."""
        tags = [tag for _, tag in parse_tree(analysis.tree, DATABASE).tagged()]
        sharing = defaultdict(set)
        for i, j in analysis.links:
            if must_be_translated(self._store, analysis.keys[i], tags[i]):
                sharing[j].add(i)
        return [group for group in sharing.values() if len(group) > 1]

    def _corpus_disagreement(self, rule: Rule) -> tuple[float, int]:
        """Return how far the corpus contradicts a rule's words, as -ln p; and how many it drops."""
        store, surprise, dropped = self._store, 0.0, 0
        for node, image in zip(rule.matching, rule.lexical_mapping, strict=True):
            key, written = node.word or "", "" if image == NONE else rule.construction[image].word
            words = (written or "").split()
            targets = np.array(list(map(store.target_words.get, words)) or [UNKNOWN], np.int32)
            sources = np.full(len(targets), store.source_words.get(key), np.int32)
            listed = store.word_rows.probabilities(sources, targets) * (
                (targets >= 0) | (not words)
            )
            count = store.frequency(key)
            surprise -= math.log((listed.mean() * count + 1) / (count + 1))
            dropped += not words
        return surprise, dropped
