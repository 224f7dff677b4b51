"""Sentences that are in the corpus word for word."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ebmt_tsc.decoding.derivation import Derivation, TargetWord
from ebmt_tsc.result import Method
from ebmt_tsc.store.examples import Store
from ebmt_tsc.syntax.tree import ROOT
from ebmt_tsc.text.tokenise import literal_key, matching_key


def recall(store: Store, words: Sequence[str]) -> Derivation | None:
    """Return the most frequent stored translation of exactly these words, if there is one.

    Failing that, of the same words around other placeholders. Examples in the input's own case
    come first, and of equally frequent translations the earliest.
    """
    number = store.source_words.get
    choices = (
        {number(w.lower())} if w.isalpha() else {number(literal_key(w)), number(matching_key(w))}
        for w in words
    )
    found = sorted(store.words.sentences(store.source, choices))
    if not found:
        return None
    literal = [number(literal_key(word)) for word in words]
    origins = {n: store.origins.example(n) for n in found}
    starts, spelt = store.source.start, "".join(words).replace(" ", "")
    found = (
        [n for n in found if origins[n].source.replace(" ", "") == spelt]
        or [
            n for n in found if store.source.spelling[starts[n] : starts[n + 1]].tolist() == literal
        ]
        or found
    )
    frequency = Counter(origins[n].target for n in found)
    example = max(found, key=lambda n: frequency[origins[n].target])
    offset = store.source.start.item(example)
    parts = [
        TargetWord(
            store.target_words.words[store.target.word[position]],
            tuple(source - offset for source in store.target.linked(position)),
        )
        for position in range(*store.target.start[example : example + 2])
    ]
    return Derivation(Method.MEMORY, ROOT, 0, len(words), example, tuple(parts))
