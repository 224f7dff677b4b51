"""Two nouns for two neighbouring words make one compound: `Camera Group`, `Kameragruppe`."""

from __future__ import annotations

from ebmt_tsc.decoding.polishing.draft import Draft
from ebmt_tsc.store.noun_joints import HYPHEN, SPACE, NounJoints


def join_nouns(draft: Draft, joints: NounJoints) -> None:
    """Each part stays a word with its own origin, unless its neighbour holds it already."""
    for n in reversed(range(1, len(draft.words) - 1)):
        if draft.texts[n] == HYPHEN and _is_repeated_after(draft, joints, n):
            draft.remove(n)
    for n in reversed(range(1, len(draft.words))):
        first, second = draft.words[n - 1 : n + 1]
        if not (_is_noun(draft, joints, n - 1) and _is_noun(draft, joints, n)):
            continue
        if min(second.sources) != max(first.sources) + 1:
            continue
        if first.text.endswith(second.text.lower()):
            draft.words[n - 1] = first._replace(sources=first.sources + draft.remove(n).sources)
        elif (joint := joints.between(first.text, second.text)) != SPACE:
            draft.respell(n - 1, first.text + joint)
            draft.words[n] = second._replace(gap="")
            draft.respell(n, second.text if joint == HYPHEN else second.text.lower())


def _is_repeated_after(draft: Draft, joints: NounJoints, hyphen: int) -> bool:
    """Return whether a compound's own last part follows it, as in `Hauptgatter-Gatter`."""
    first, _, second = draft.words[hyphen - 1 : hyphen + 2]
    return (
        first.text.endswith(second.text.lower())
        and all(_is_noun(draft, joints, n) for n in (hyphen - 1, hyphen + 1))
        and min(second.sources) == max(first.sources) + 1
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
