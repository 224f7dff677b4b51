"""Telling content words from function words."""

from __future__ import annotations

import numpy as np

from ebmt_tsc.markup.placeholders import CLASSES, kind_of
from ebmt_tsc.spool.ragged import owners
from ebmt_tsc.store.examples import Store

_CLOSED = frozenset(
    "CC DT EX IN MD PDT POS PRP PRP$ RP TO WDT WP WP$ WRB ADP AUX CCONJ DET PART PRON SCONJ".split()  # noqa: SIM905
)
_AUXILIARIES = frozenset(
    "be am is are was were been being 's 're 'm have has had 've 'd do does did not n't".split()  # noqa: SIM905
)
_NEGATIONS = frozenset({"not", "n't", "no", "nor", "neither", "without"})
_NUMERALS = frozenset({"CD", "NUM"})
_PARTICLE_COUNT, _PARTICLE_SHARE = 20, 0.1
_UNTAGGED = "W"
_COMMON_SHARE, _COMMON_COUNT = 0.005, 20


def is_content_word(store: Store, key: str, tag: str) -> bool:
    """Go by the tag, or where there is no tagger by frequency. A new word's tag is a guess."""
    if key in CLASSES or kind_of(key) or key in _AUXILIARIES or not any(map(str.isalnum, key)):
        return False
    count = store.frequency(key)
    if tag == _UNTAGGED:
        return count < max(_COMMON_COUNT, _COMMON_SHARE * len(store.source.word))
    return tag not in _CLOSED or (not count and len(key) > 4)


def stands_alone(store: Store, key: str, tag: str) -> bool:
    """A function word does only if the corpus lacks it, when any translation beats a copy."""
    return is_content_word(store, key, tag) or (key.isalpha() and not store.frequency(key))


def must_be_translated(store: Store, key: str, tag: str) -> bool:
    """A negation says too little to be learnt alone, and too much to be left out."""
    return key in _NEGATIONS or is_content_word(store, key, tag)


def particles_of(store: Store) -> frozenset[str]:
    """Return the frequent target words that are no one content word's translation, as 的 is."""
    source, target, size = store.source, store.target, len(store.target_words)
    is_open = np.array([tag not in _CLOSED | _NUMERALS for tag in store.categories.words])
    position = owners(source.link_start)
    pairs = source.word[position].astype(np.int64) * size + target.word[source.links]
    pairs, together = np.unique(pairs[is_open[store.spans.tag[position]]], return_counts=True)
    count, best = np.bincount(target.word, minlength=size), np.zeros(size, np.int64)
    np.maximum.at(best, pairs % size, together)
    is_particle = (count >= _PARTICLE_COUNT) & (best < _PARTICLE_SHARE * count)
    return frozenset(store.target_words.words[n] for n in np.flatnonzero(is_particle))
