"""Matching terms to a sentence."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence

from ebmt_tsc.config import primary_language
from ebmt_tsc.decoding.derivation import ENFORCED, Preference, TargetWord
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.learning.constraints.phrases import PhraseIndex
from ebmt_tsc.lexicon.inflection import base_forms
from ebmt_tsc.result import TERMS, Example, Method, Term
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.tokenise import literal_key, storable, tidy, tokenise

_LONGEST = 500


def checked_term(source: str, target: str, languages: Languages) -> tuple[str, str]:
    """Return a term as it is stored, or refuse it."""
    sides = []
    for name, text in (
        ("term", tidy(source, primary_language(languages.source))),
        ("translation", target),
    ):
        sides.append(storable(unicodedata.normalize("NFC", text), one_line=True).strip())
        if not (any(map(str.isalnum, sides[-1])) if name == "term" else sides[-1]):
            raise EbmtError(f"the {name} has no words")
        if len(sides[-1]) > _LONGEST:
            raise EbmtError(f"the {name} is over {_LONGEST} characters; use `learn` for sentences")
    return sides[0], sides[1]


class Glossary:
    """Terms match in any case, except that a word in capitals, such as `IT`, must be so."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._index: PhraseIndex[Term] = PhraseIndex()
        self._words: dict[Term, list[str]] = {}

    def add(self, term: Term) -> None:
        """Put a term in force."""
        self._words[term] = words = tokenise(term.source, self._language)
        self._index.entries(list(map(literal_key, words))).append(term)

    def remove(self, term: Term) -> None:
        """Undo `add`."""
        self._index.entries(list(map(literal_key, self._words.pop(term)))).remove(term)

    def matches(self, leaves: Sequence[Tree]) -> list[Preference]:
        """Return every match: the longest first, then those spelt as listed, then the newest."""
        if not self._words:
            return []
        keys = [literal_key(leaf.headword) for leaf in leaves]
        forms = [
            (key, *base_forms(key, leaf.category, self._language))
            for key, leaf in zip(keys, leaves, strict=True)
        ]
        ranked = []
        for start, end, terms in self._index.find(forms):
            typed = "".join(leaf.headword for leaf in leaves[start:end])
            for term in terms:
                words = self._words[term]
                if all(word in typed for word in words if word.isupper() and len(word) > 1):
                    listed = "".join(words)
                    rank = start - end, listed.lower() != typed.lower(), listed != typed, -term.id
                    ranked.append((rank, start, end, term))
        return [
            Preference(
                Method.TERM,
                start,
                end,
                (),
                (TargetWord(term.target, tuple(range(start, end))),),
                Example(TERMS, term.id, term.source, term.target),
                ENFORCED,
            )
            for _, start, end, term in sorted(ranked, key=lambda match: match[:2])
        ]
