"""Statistical generation: the bottom-up search for the greatest Q (section 3.2, equation 6).

Whether a boundary word or a candidate reads well shows only beside its neighbours, so each TSC
hands a beam of fragments up to its parent, not just its best.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.lm.model import LanguageModel
from ebmt_tsc.result import Method
from ebmt_tsc.tsc.paper.candidates import Candidates, find_candidates
from ebmt_tsc.tsc.paper.forest import Forest
from ebmt_tsc.tsc.paper.matching import InputNode, Matcher
from ebmt_tsc.tsc.paper.target_strings import TargetStrings

_MOST_BOUNDARY_WORDS = 3
_STRINGS_PER_BEAM_ENTRY = 3


@dataclass(frozen=True)
class Factors:
    """The parts of the generation model that are in use, as in table 2.

    Without the language model it is the paper's baseline: the most frequent string among the
    candidates with the highest matching score.

    The last two fields say which TSCs are candidates, which the paper leaves open. They must have
    the `same_words` as the best match, at the leaves where that has the input's. Their string must
    have at least `least_share` of the examples that the most frequent string has; equation 6 has no
    term for frequency or length, and would pick the shortest string that any bad link has made.
    """

    language_model: bool = True
    translation_probability: bool = True
    matching_score: bool = True
    boundary_words: bool = True
    same_words: bool = True
    least_share: float = 0.7


class _Rule(NamedTuple):
    """A target string to fill: words, and beams of the fragments that can be substituted."""

    symbols: tuple[str | Sequence[Fragment], ...]
    score: float
    node: InputNode
    method: Method
    source: tuple[Candidates, int, tuple[int | InputNode, ...]] | None = None


class Fragment(NamedTuple):
    """A translation of one node. `score` is ln Q; `local` is that without the language model."""

    score: float
    local: float
    words: tuple[str, ...]
    rule: _Rule
    children: tuple[Fragment, ...]


class Generator:
    """Turns a TSC forest into translations."""

    def __init__(self, matcher: Matcher, model: LanguageModel, factors: Factors, beam: int) -> None:
        self._matcher = matcher
        self._store = matcher.store
        self._strings = TargetStrings(matcher.store, _MOST_BOUNDARY_WORDS * factors.boundary_words)
        self._model = model
        self._factors = factors
        self._beam = beam if factors.language_model else 1

    def generate(self, forest: Forest, *, sentence: bool = True) -> list[Fragment]:
        """Return the best distinct translations of `forest`, the best first."""
        beams = {n: self.generate(f, sentence=False) for n, f in forest.substitutions.items()}
        if forest.method is not Method.JOIN:
            return self._fill(self._rules(forest, beams), sentence)
        parts = [beams.get(c) or self._own(c, Method.DICTIONARY, 1) for c in forest.root.children]
        return self._fill([_Rule(tuple(parts), 0.0, forest.root, Method.JOIN)], sentence)

    def derivation(self, fragment: Fragment) -> Derivation:
        """Return how `fragment` was made."""
        rule, node = fragment.rule, fragment.rule.node
        children = iter(map(self.derivation, fragment.children))
        example = None
        if rule.source:
            candidates, row, symbols = rule.source
            nodes, root = self._store.nodes, candidates.roots[row]
            span = range(nodes.span_start[root], nodes.span_end[root])
            example = self._store.target.example_at(span.start)
            leaves = zip(candidates.nodes[row], candidates.frontier, strict=True)
            inputs = {int(nodes.first_word[theirs]): ours.start for theirs, ours in leaves}
            parts = [
                TargetWord(
                    self._word(s),
                    tuple(inputs[i] for i in self._store.target.linked(s)),
                    s not in span,
                )
                if isinstance(s, int)
                else next(children)
                for s in symbols
            ]
        else:
            parts = [
                TargetWord(s, (node.start,)) if isinstance(s, str) else next(children)
                for s in rule.symbols
            ]
        scores = {"total": rule.score, "language_model": fragment.score - fragment.local}
        return Derivation(
            rule.method, node.tree.category, node.start, node.end, example, tuple(parts), scores
        )

    def _word(self, position: int) -> str:
        return self._store.target_words.words[self._store.target.word.item(position)]

    def _own(self, leaf: InputNode, method: Method, leaf_count: int) -> list[Fragment]:
        """Return a word's dictionary translations with their terms of equation 4, or a copy."""
        weight = self._factors.translation_probability / leaf_count
        choices = leaf.choices if self._factors.language_model else leaf.choices[:1]
        rules = [_Rule(words, weight * math.log(p), leaf, method) for words, p in choices]
        return self._fill(rules or [_Rule((leaf.tree.headword,), 0.0, leaf, Method.COPY)], False)

    def _rules(self, forest: Forest, beams: dict[InputNode, list[Fragment]]) -> list[_Rule]:
        candidates = find_candidates(self._matcher, forest)
        for leaf, replaced in zip(candidates.frontier, candidates.replaced.T, strict=True):
            if not leaf.children and replaced.any():
                beams[leaf] = self._own(leaf, Method.LEAF, candidates.leaf_count)
        rules: dict[tuple[str | InputNode, ...], _Rule] = {}
        for row, score in self._best_rows(candidates):
            for symbols in self._strings.string(candidates, row).with_boundary_words():
                key = tuple([self._word(s) if isinstance(s, int) else s for s in symbols])
                if key not in rules or rules[key].score < score:
                    filled = tuple([s if isinstance(s, str) else beams[s] for s in key])
                    rules[key] = _Rule(
                        filled, score, forest.root, forest.method, (candidates, row, symbols)
                    )
        return list(rules.values())

    def _best_rows(self, candidates: Candidates) -> list[tuple[int, float]]:
        """Return the best candidate for each distinct string, with its ln M + ln P_TM."""
        factors, matching = self._factors, candidates.matching_score
        prints = self._strings.fingerprints(candidates, boundary_words=factors.boundary_words)
        if not factors.language_model:
            rows = np.flatnonzero(np.isclose(matching, matching.max()))
            _, first, count = np.unique(prints[rows], return_index=True, return_counts=True)
            return [(int(rows[first[count == count.max()].min()]), 0.0)]
        scores = factors.matching_score * np.log(matching)
        scores += factors.translation_probability * candidates.log_translation_probability
        order = self._admitted(candidates)
        order = order[np.argsort(-scores[order], kind="stable")]
        rows = order[np.sort(np.unique(prints[order], return_index=True)[1])]
        if len(rows) > (most := _STRINGS_PER_BEAM_ENTRY * self._beam):
            outlook = scores + self._strings.unigram_log_probability(candidates)
            for leaf, replaced in zip(candidates.frontier, candidates.replaced.T, strict=True):
                if not leaf.children:
                    outlook += (
                        replaced * self._own(leaf, Method.LEAF, candidates.leaf_count)[0].score
                    )
            rows = rows[np.argsort(-outlook[rows], kind="stable")[:most]]
        return list(zip(rows.tolist(), scores[rows].tolist(), strict=True))

    def _admitted(self, candidates: Candidates) -> NDArray[np.intp]:
        """Return the rows that are candidates by `same_words` and `least_share`."""
        has_word = candidates.has_word
        wanted = has_word[candidates.matching_score.argmax()] & self._factors.same_words
        rows = np.flatnonzero(has_word[:, wanted].all(axis=1))
        strings = self._strings.fingerprints(candidates, boundary_words=False)[rows]
        _, string, examples = np.unique(strings, return_inverse=True, return_counts=True)
        return rows.compress(examples[string] >= self._factors.least_share * examples.max())

    def _fill(self, rules: Sequence[_Rule], sentence: bool) -> list[Fragment]:
        """Return the best ways to substitute into `rules`, found best first (cube pruning)."""
        queue: list[tuple[float, int, tuple[int, ...], Fragment]] = []
        seen = set()

        def push(number: int, ranks: tuple[int, ...]) -> None:
            if (number, ranks) not in seen:
                seen.add((number, ranks))
                fragment = self._fragment(rules[number], ranks, sentence)
                heapq.heappush(queue, (-fragment.score, number, ranks, fragment))

        sizes = [[len(s) for s in rule.symbols if not isinstance(s, str)] for rule in rules]
        for number, limits in enumerate(sizes):
            push(number, (0,) * len(limits))
        best: dict[tuple[str, ...], Fragment] = {}
        for _ in range(2 * self._beam):
            if not queue or len(best) == self._beam:
                break
            _, number, ranks, fragment = heapq.heappop(queue)
            if fragment.words not in best or best[fragment.words].score < fragment.score:
                best[fragment.words] = fragment
            for n, size in enumerate(sizes[number]):
                if ranks[n] + 1 < size:
                    push(number, (*ranks[:n], ranks[n] + 1, *ranks[n + 1 :]))
        return sorted(best.values(), key=lambda fragment: -fragment.score)

    def _fragment(self, rule: _Rule, ranks: tuple[int, ...], sentence: bool) -> Fragment:
        words: list[str] = []
        children: list[Fragment] = []
        local = rule.score
        for symbol in rule.symbols:
            if isinstance(symbol, str):
                words.append(symbol)
            else:
                child = symbol[ranks[len(children)]]
                children.append(child)
                words += child.words
                local += child.local
        fluency = self._model.log_probability(words, sentence=sentence)
        return Fragment(
            local + fluency * self._factors.language_model,
            local,
            tuple(words),
            rule,
            tuple(children),
        )
