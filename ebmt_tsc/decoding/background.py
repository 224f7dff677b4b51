"""Using a background corpus: which words it may translate, and citing its pairs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ebmt_tsc.decoding.derivation import Preference, TargetWord
from ebmt_tsc.languages.styles import is_named
from ebmt_tsc.lexicon.inflection import base_forms
from ebmt_tsc.lexicon.stems import stemmer
from ebmt_tsc.lexicon.vocabulary import UNKNOWN
from ebmt_tsc.result import Example, Method, Step
from ebmt_tsc.store.model import Model
from ebmt_tsc.text.tokenise import matching_key

_MARGIN = 20.0
_UNCITED = Example("", 0, "", "")


def kept_names(model: Model, words: Sequence[str]) -> list[Preference]:
    """Copy the words that only the background knows, where their capitals make them names.

    General text has `steam`, and would translate `Upload it to Steam`.
    """
    if not model.background:
        return []
    ordinary, stem = model.background.ordinary_stems, stemmer(model.text.source_lang)
    is_shouted = not any(map(str.islower, "".join(words)))
    return [
        Preference(Method.COPY, n, n + 1, (), (TargetWord(word, (n,)),), _UNCITED, _MARGIN)
        for n, word in enumerate(words)
        if ((word[1:] != word[1:].lower() and not is_shouted) or is_named(words, n))
        and not model.store.frequency(key := matching_key(word))
        and ordinary.get(stem(key)) != UNKNOWN
    ]


def credited(model: Model, step: Step, keys: Sequence[str], target: str) -> Step:
    """Return a step of the word table, as the background's if that translated one of `keys` so."""
    if not model.background:
        return step
    code = model.text.source_lang
    bases = (base for key in keys for tag in ("NNS", "VB") for base in base_forms(key, tag, code))
    example = model.background.example([*keys, *bases], target)
    return replace(step, method=Method.BACKGROUND, example=example) if example else step
