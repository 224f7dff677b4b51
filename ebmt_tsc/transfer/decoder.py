"""`--engine transfer`: match, cover, glue, and write out."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.decoding.derivation import UNGUIDED, Derivation, Guidance, TargetWord
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.dictionary import Choice
from ebmt_tsc.lexicon.similarity import Similarity
from ebmt_tsc.result import CORRECTIONS, Example, Method
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.tree import ROOT, Tree
from ebmt_tsc.transfer.corpus import DependencyCorpus
from ebmt_tsc.transfer.distance import IS, Distance, LinThesaurus
from ebmt_tsc.transfer.gluing import glue
from ebmt_tsc.transfer.graphs import NONE, Graph, children_of, graph_of
from ebmt_tsc.transfer.hierarchy import TypeHierarchy
from ebmt_tsc.transfer.matching import Match, RuleBase
from ebmt_tsc.transfer.notation import format_rule, read_rules
from ebmt_tsc.transfer.retrieval import Retriever
from ebmt_tsc.transfer.rules import Rule
from ebmt_tsc.transfer.selection import cost_of, select_rules
from ebmt_tsc.transfer.surface import Linearizer, Phrase
from ebmt_tsc.transfer.word_choices import add_word_choices, pooled

_log = logging.getLogger(__name__)
DEFAULT_BEAM = 4
_PATTERNS_A_WORD = 30
"""Keeps the cost flat as corrections grow. An older pattern is still found by its rarer words."""


class Transferred(NamedTuple):
    """An input tree, the rule instances that cover it, and the n-best output strings."""

    given: Graph
    matches: Sequence[Match]
    phrases: list[Phrase]


class TransferDecoder:
    """Uses the examples, the rules of a file if one is named, and any `patterns`."""

    def __init__(self, model: Model, beam: int | None = None, rules: Path | None = None) -> None:
        self._model, self._dictionary = model, model.dictionary()
        similarity = Similarity(model.store.profiles, model.store.source_words)
        self._distance = Distance(LinThesaurus(model.text.source_lang, similarity), TypeHierarchy())
        self._written = RuleBase(self._distance)
        self.patterns = RuleBase(self._distance, _PATTERNS_A_WORD)
        for line, rule in read_rules(rules, self._distance.types) if rules else ():
            _warn_of_unknown_names(rule, self._distance.types, model, f"{rules}, line {line}")
            source, _, target = format_rule(rule).partition(" => ")
            self._written.add(rule, Example(str(rules and rules.name), line, source, target))
        self._retriever = Retriever(DependencyCorpus(model.store), self._distance)
        self._linearizer = Linearizer(model, min(beam or DEFAULT_BEAM, 200))
        self._last: tuple[Tree, int, Transferred] | None = None

    def decode(
        self, tree: Tree, count: int = 1, guidance: Guidance = UNGUIDED
    ) -> list[tuple[float, Derivation]]:
        """Return up to `count` strings of the best cover. The caller applies enforced phrases.

        Asking again about the last tree takes no second search, unless the patterns have changed.
        """
        if not (self._last and self._last[0] is tree and self._last[1] == self.patterns.changes):
            self._last = tree, self.patterns.changes, self.transfer(tree)
        given, matches, phrases = self._last[2]
        steps = list(map(_step, matches))
        return [(p.score, self._derivation(given, matches, steps, p)) for p in phrases[:count]]

    def transfer(self, tree: Tree) -> Transferred:
        """Translate a parse."""
        text, words = self._model.text, tree.words()
        given = graph_of(tree, text.source_lang * (language(text.target_lang).is_unspaced))
        children = children_of(given)
        own = [m for base in (self.patterns, self._written) for m in base.matches(given, children)]
        offers, voted = self._retriever.retrieve(given, words, children)
        matches = select_rules(given, own, offers)

        @cache
        def candidates(n: int) -> Sequence[Choice]:
            if entry := self._entry(given, n):
                return [Choice(tuple(entry[0].split(" ")), 1.0)]
            return pooled(voted[n].translations(), self._listed(given, n)) or [
                Choice((words[n],), 1.0)
            ]

        root = glue(matches, given, candidates)
        add_word_choices(
            root, matches, lambda n: () if self._entry(given, n) else candidates(n), voted
        )
        return Transferred(given, matches, self._linearizer.sentences(root))

    def _entry(self, given: Graph, n: int) -> tuple[str, Example] | None:
        return self.patterns.entry(given[n]) or self._written.entry(given[n])

    def _listed(self, given: Graph, n: int) -> Sequence[Choice]:
        return self._dictionary.choices(given[n].word or "", given[n].category)

    def _derivation(
        self, given: Graph, matches: Sequence[Match], rules: Sequence[Derivation], phrase: Phrase
    ) -> Derivation:
        """Rules overlap, so they are all steps under one root, which holds the words."""
        steps, words = list(rules), []
        for node, (choice, instance) in phrase.words:
            sources = () if node.source == NONE else (node.source,)
            if instance == NONE and choice.words:
                instance, n = len(steps), node.source
                entry = self._entry(given, n)
                method = Method.DICTIONARY if self._listed(given, n) else Method.COPY
                method, origin = (_method(entry[1]), entry[1]) if entry else (method, None)
                steps.append(
                    Derivation(method, given[n].category, n, n + 1, origin, (), matched=(n,))
                )
            words += [TargetWord(word, sources, False, 1 + instance) for word in choice.words]
        scores = {"cover_cost": sum(map(cost_of, matches)), "language_model": phrase.fluency}
        return Derivation(Method.GLUING, ROOT, 0, len(given), None, (*steps, *words), scores)


def _step(match: Match) -> Derivation:
    return Derivation(
        _method(match.origin),
        "",
        min(match.nodes),
        max(match.nodes) + 1,
        match.origin,
        (),
        {"total": cost_of(match), "distance": match.distance, "doubt": match.doubt},
        matched=tuple(sorted(match.nodes)),
        rule=format_rule(match.rule),
    )


def _warn_of_unknown_names(rule: Rule, types: TypeHierarchy, model: Model, place: str) -> None:
    """Warn of a category or type that the model's trees lack: it is probably a typo."""
    used = {name for node in rule.matching for name in (node.arc, node.category)}
    used |= {value for node in rule.matching for name, value in node.features if name == IS}
    for name in sorted(used.difference(["", *types.names(), *model.store.categories.words])):
        _log.warning("%s: %r is neither a type nor a category in the model's trees", place, name)


def _method(origin: int | Example | None) -> Method:
    is_learnt = isinstance(origin, Example) and origin.file == CORRECTIONS
    return Method.CORRECTION if is_learnt else Method.RULE
