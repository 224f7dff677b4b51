"""The forms under which an input word may be listed in a glossary."""

from __future__ import annotations

import re
from functools import lru_cache

from ebmt_tsc.languages import records
from ebmt_tsc.lexicon.wordnet import load_wordnet, part_of_speech

_ENGLISH_ENDINGS = [
    (re.compile(f"(?:{ending})$"), stem)
    for ending, stem in (
        ("ies|ied", "y"),
        ("s", ""),
        ("es|ed|ing", ""),
        ("ed|ing", "e"),
        (r"(.)\1(?:ed|ing)", r"\1"),
    )
]
_SHORTEST_STEM, _LONGEST_ENDING = 4, 2


@lru_cache(maxsize=1 << 16)
def base_forms(key: str, tag: str, language: str) -> tuple[str, ...]:
    """Return what a lower-case word may be an inflection of.

    English goes by WordNet and the tag, and by its endings where WordNet lacks the word. In other
    spaced languages, a word of four letters or more may have gained one or two.
    """
    if records.language(language).is_unspaced or not key.isalpha():
        return ()
    if not records.language(language).has_resources:
        shortest = max(_SHORTEST_STEM, len(key) - _LONGEST_ENDING)
        return tuple(key[:length] for length in range(shortest, len(key)))
    wordnet, pos = load_wordnet(), part_of_speech(tag)
    if not wordnet.lemmas(key):
        forms = [ending.sub(stem, key) for ending, stem in _ENGLISH_ENDINGS if len(key) > 3]
    elif pos == "n":
        forms = wordnet.lemmas(key, "n") or wordnet.lemmas(key, "v")
    else:  # a plural is often mistagged as a verb, and a participle is often an adjective
        forms = wordnet.lemmas(key, "v") if pos in ("v", "a") else []
        forms = forms or (wordnet.lemmas(key, "n") if pos and key[-1] == "s" else [])
    return tuple(form for form in dict.fromkeys(forms) if form != key)


@lru_cache(maxsize=1 << 12)
def is_another_word(key: str, tag: str, other_tag: str) -> bool:
    """Return whether two tags make a noun and a verb of an English word that can be either."""
    if {part_of_speech(tag), part_of_speech(other_tag)} != {"n", "v"}:
        return False
    return all(load_wordnet().lemmas(key, pos) for pos in "nv")


@lru_cache(maxsize=1 << 12)
def is_another_lemma(key: str, other: str, language: str) -> bool:
    """Return whether a dictionary that we ship has both words, and never as forms of one."""
    if not (is_listed(key, language) and is_listed(other, language)):
        return False
    return set(load_wordnet().lemmas(key)).isdisjoint(load_wordnet().lemmas(other))


@lru_cache(maxsize=1 << 14)
def is_listed(key: str, language: str) -> bool:
    """Return whether a dictionary that we ship has some form of a lower-case word."""
    return records.language(language).has_resources and bool(load_wordnet().lemmas(key))
