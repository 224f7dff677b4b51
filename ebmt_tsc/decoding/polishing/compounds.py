"""Two nouns for two neighbouring words make one compound: `Camera Group`, `Kameragruppe`."""

from __future__ import annotations

from ebmt_tsc.decoding.polishing.draft import Draft
from ebmt_tsc.store.noun_joints import HYPHEN, SPACE, NounJoints


def join_nouns(draft: Draft, joints: NounJoints) -> None:
    """Each part stays a word with its own origin, unless its neighbour holds it already."""
    for n in reversed(range(1, len(draft.words) - 1)):
        before, mark, after = draft.texts[n - 1 : n + 2]
        is_repeated = mark == HYPHEN and before.endswith(after.lower())  # `Hauptgatter-Gatter`
        if is_repeated and _are_neighbours(draft, joints, n - 1, n + 1):
            draft.remove(n)
    for n in reversed(range(1, len(draft.words))):
        first, second = draft.words[n - 1 : n + 1]
        if not _are_neighbours(draft, joints, n - 1, n):
            continue
        if first.text.endswith(second.text.lower()):
            draft.words[n - 1] = first._replace(sources=first.sources + draft.remove(n).sources)
        elif (joint := joints.between(first.text, second.text)) != SPACE:
            draft.respell(n - 1, first.text + joint)
            draft.words[n] = second._replace(gap="")
            draft.respell(n, second.text if joint == HYPHEN else second.text.lower())


def _are_neighbours(draft: Draft, joints: NounJoints, first: int, second: int) -> bool:
    """Return whether two words are nouns for source words that follow each other."""
    return (
        _is_noun(draft, joints, first)
        and _is_noun(draft, joints, second)
        and min(draft.words[second].sources) == max(draft.words[first].sources) + 1
    )


def _is_noun(draft: Draft, joints: NounJoints, n: int) -> bool:
    """A person's name joins nothing, as in `Tom Geld geben`, but an acronym does."""
    text = draft.texts[n]
    if not (text[0].isupper() and len(text) > 1 and draft.words[n].sources and draft.is_new(n)):
        return False
    function_words = draft.source_language.function_words.split()
    return (
        joints.is_noun(text)
        and not (draft.is_copy(n) and text.istitle())
        and any(draft.source[i].lower() not in function_words for i in draft.words[n].sources)
    )
