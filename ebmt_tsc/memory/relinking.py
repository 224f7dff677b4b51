"""Mending a stored pair's links by the word table, before a repair relies on them."""

from __future__ import annotations

from dataclasses import replace

from ebmt_tsc.memory.pairs import AlignedPair
from ebmt_tsc.store.glosses import Glosses


def relinked(pair: AlignedPair, glosses: Glosses) -> AlignedPair:
    """Link a content word to the one word that shows its translation, as a compound may.

    Such a word then loses its links to words that seldom translate it.
    """
    sources, lower = [set(own) for own in pair.sources], [word.lower() for word in pair.plain]
    for i, key in enumerate(pair.keys):
        if not glosses.is_content(key) or pair.keys.count(key) > 1:
            continue
        gloss = glosses.of(key)
        showing = [j for j, word in enumerate(lower) if gloss.shows_in(word)]
        if len(showing) == 1 and showing[0] not in pair.linked[i]:
            sources[showing[0]].add(i)
            for j in pair.linked[i]:
                sources[j].discard(i)
        for j in pair.linked[i] if len(pair.linked[i]) > 1 else ():
            is_apart = not any(abs(j - k) == 1 for k in pair.linked[i])
            if is_apart and j not in showing and gloss.frequency > 3 and showing:
                sources[j].discard(i)
    return replace(pair, sources=[tuple(sorted(own)) for own in sources])
