"""Decoding one sentence under its constraints, preferring n-best entries that pass the checks."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Protocol

from ebmt_tsc.checks.subject import Subject
from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.decoding.derivation import (
    ENFORCED,
    UNGUIDED,
    Derivation,
    Guidance,
    Preference,
    TargetWord,
)
from ebmt_tsc.decoding.masking import search_masked, unmet
from ebmt_tsc.decoding.rendition import Rendition, below, flattened
from ebmt_tsc.lexicon.dictionary import Dictionary
from ebmt_tsc.markup.linked import Linked
from ebmt_tsc.markup.placeholders import kind_of
from ebmt_tsc.markup.restoring import needs_restoring, restored
from ebmt_tsc.result import Method
from ebmt_tsc.syntax.tree import ROOT, Tree
from ebmt_tsc.text.tokenise import matching_key

_FIRST_FEW, _SECOND_LOOK = 4, 16
"""How many translations are tried when the best one has a fault."""
_MOST_ROUNDS = 3
_PAUSES = frozenset(",;，、")
"""A piece from the middle of an example may begin with one, but a translation does not."""


class Decoder(Protocol):
    """A search for the translations of one sentence."""

    def decode(
        self, tree: Tree, count: int = 1, guidance: Guidance = UNGUIDED
    ) -> list[tuple[float, Derivation]]:
        """Return from one to `count` scored derivations, the best first."""


def search(
    decoder: Decoder, tree: Tree, count: int = 1, guidance: Guidance = UNGUIDED
) -> list[Rendition]:
    """Return up to `count` translations that have every slot and meet every constraint."""
    return _meeting_constraints(decoder, tree, tree.words(), count, guidance)


def _meeting_constraints(
    decoder: Decoder, tree: Tree, words: Sequence[str], count: int, guidance: Guidance
) -> list[Rendition]:
    enforced = guidance.enforced()
    found = _search(decoder, count, guidance, tree, words)
    if enforced and unmet(enforced, _with_slots(found[0], words).texts()):
        found = search_masked(partial(_search, decoder, count, UNGUIDED), tree, enforced)
    elif enforced:
        found[1:] = [f for f in found[1:] if not unmet(enforced, _with_slots(f, words).texts())]
    return [_with_slots(rendition, words) for rendition in found]


class CarefulSearch:
    """Prefers a translation without a fault, and constrains the words that none gets right.

    Unless it `is_careful`, it steers clear of forbidden terms alone.
    """

    def __init__(
        self, decoder: Decoder, checks: Checks, dictionary: Dictionary, *, is_careful: bool
    ) -> None:
        self.decoder = decoder
        self._checks = checks
        self._is_careful = is_careful
        self.dictionary = dictionary

    def run(self, tree: Tree, count: int, guidance: Guidance) -> list[Rendition]:
        """Return up to `count` translations, the best first."""
        words = tree.words()
        found = _meeting_constraints(self.decoder, tree, words, count, guidance)
        subject = partial(subject_of, words, guidance)
        if not (self._is_careful or guidance.forbidden) or not self._checks.cost_of_faults(
            subject(found[0])
        ):
            return found
        for _ in range(_MOST_ROUNDS):
            best, highest = found[0], -math.inf
            for other in self._in_order(tree, guidance):
                if other.score <= highest:
                    break
                if (worth := other.score - self._checks.cost_of_faults(subject(other))) > highest:
                    best, highest = other, worth
            more = tuple(self._instead_of_forbidden(tree, subject(best), best))
            if not more:
                break
            guidance = guidance.overruled_by(more)
        others = [f for f in found if f.texts() != best.texts()]
        return below([best], [f for f in others if not self._checks.forbidden(subject(f))])[:count]

    def _in_order(self, tree: Tree, guidance: Guidance) -> Iterator[Rendition]:
        """Ask for a few translations first, since one of those is usually sound."""
        yield from (few := search(self.decoder, tree, _FIRST_FEW, guidance))
        yield from search(self.decoder, tree, _SECOND_LOOK, guidance)[len(few) :]

    def _instead_of_forbidden(
        self, tree: Tree, subject: Subject, best: Rendition
    ) -> Iterator[Preference]:
        """Take the next translation that the word table has, or else keep the source's word."""
        leaves, checks = tree.leaves(), self._checks
        for term in checks.forbidden(subject):
            guilty = {
                source
                for word in best.words
                if checks.shares_a_word(word.text, term.target)
                for source in word.sources
            }
            for n in sorted(guilty):
                known = self.dictionary.choices(
                    matching_key(leaves[n].headword), leaves[n].category
                )
                allowed = (
                    choice.words
                    for choice in known
                    if any(map(str.isalpha, spelt := " ".join(choice.words)))
                    and not checks.shares_a_word(spelt, term.target)
                    and not checks.forbidden(subject._replace(target=spelt))
                )
                texts = next(allowed, None)
                parts = tuple(TargetWord(text, (n,)) for text in texts or [leaves[n].headword])
                method = Method.DICTIONARY if texts else Method.COPY
                yield Preference(method, n, n + 1, (), parts, term, ENFORCED)


def subject_of(words: Sequence[str], guidance: Guidance, found: Rendition) -> Subject:
    """Return a translation as the checks take it, with spaces between all its words."""
    linked = {  # a mark or one letter translates no whole word
        source
        for text, sources, *_ in found.words
        for source in sources
        if text[1:] or not text.isascii() or text.isdigit() or not words[source][2:]
    }
    return Subject(
        " ".join(words),
        words,
        " ".join(found.texts()),
        guidance.terms(),
        guidance.forbidden,
        set(range(len(words))) - linked,
        [w.text for w in found.words if not w.sources and found.steps[w.step].method is Method.TSC],
    )


def _search(
    decoder: Decoder, count: int, guidance: Guidance, tree: Tree, known: Sequence[str] = ()
) -> list[Rendition]:
    words, found = known or tree.words(), []
    if any(map(str.isalnum, "".join(words))):  # marks alone have only accidental links
        found = [flattened(*entry) for entry in decoder.decode(tree, count, guidance)]
    if found and not found[0].words:  # every word may be one that often goes untranslated
        found = [flattened(*entry) for entry in decoder.decode(tree, count + 1, guidance)]
    if found := [rendition for rendition in found if rendition.words][:count]:
        return found
    copied = tuple(TargetWord(word, (n,)) for n, word in enumerate(words))
    return [flattened(0.0, Derivation(Method.COPY, ROOT, 0, len(words), None, copied))]


def _with_slots(found: Rendition, source: Sequence[str]) -> Rendition:
    if len(found.words) > 1 and found.words[0].text in _PAUSES and source[0] not in _PAUSES:
        pause, first, *rest = found.words
        sources = first.sources if kind_of(first.text) else (*pause.sources, *first.sources)
        found = found._replace(words=[first._replace(sources=sources), *rest])
    if not needs_restoring([*source, *found.texts()]):
        return found
    old = found.words
    terms = {n for n, word in enumerate(old) if found.steps[word.step].method is Method.TERM}
    linked = [Linked(word.text, word.sources, n) for n, word in enumerate(old)]
    if (new := restored(linked, source, terms)) == linked:
        return found
    words = [
        TargetWord(text, sources, *((False, 0) if n is None else old[n][2:]))
        for text, sources, n in new or [Linked(word, (i,)) for i, word in enumerate(source)]
    ]
    return found._replace(words=words)
