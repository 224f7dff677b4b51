"""Giving a translation its source's brackets, around the translation of what they enclosed."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.markup.linked import Linked, place_after_neighbour

_SHAPES = {
    **{bracket: bracket for bracket in "()[]{}"},
    **dict(zip("（）［］【】", "()[][]", strict=True)),
}
BRACKETS = frozenset(_SHAPES)
_OPENING = {")": "(", "]": "[", "}": "{"}
_ENDINGS = ("s", "es")
"""The brackets of `file(s)` are English grammar, which a translation may do without."""


def with_brackets(words: Sequence[Linked], source: Sequence[str]) -> Sequence[Linked]:
    """Return a sentence's words as they are if their brackets are right; else with the source's."""
    if BRACKETS.isdisjoint([*source, *(word.text for word in words)]):
        return words
    words = _endings_after_their_nouns(words, source)
    texts = [word.text for word in words]
    (pairs, lone), (own_pairs, own_lone) = _brackets(source), _brackets(texts)
    needed = _needed(pairs, source)
    if not (needed or lone):  # a translator's own remark in brackets may stay
        empty = [n for a, b in own_pairs if b == a + 1 for n in (a, b)]
        return [word for n, word in enumerate(words) if n not in {*own_lone, *empty}] or words
    if [_SHAPES[source[n]] for n in lone] == [_SHAPES[texts[n]] for n in own_lone] and any(
        _enclose_alike(wanted, own_pairs, source, words) for wanted in (pairs, needed)
    ):
        return words
    written = {_SHAPES[text]: text for text in texts if text in _SHAPES}
    wide = {_SHAPES[b]: b for b in "（）"} if {"（", "）"} & {*written.values()} else {}
    places = {n for n, word in enumerate(source) if word in _SHAPES}
    kept = [
        word._replace(sources=tuple(s for s in word.sources if s not in places))
        for word in words
        if word.text not in _SHAPES and not (word.sources and places.issuperset(word.sources))
    ]

    def bracket(position: int) -> Linked:
        return Linked(wide.get(_SHAPES[source[position]], source[position]), (position,))

    for first, last in needed:
        place, inside, kept = _gathered(kept, first, last)
        inside = inside or [Linked(source[n], (n,)) for n in range(first + 1, last)]
        kept[place:place] = [bracket(first), *inside, bracket(last)]
    for position in lone:
        after = place_after_neighbour([word.sources for word in kept], position)
        kept.insert(len(kept) if position == len(source) - 1 else after, bracket(position))
    return kept


def breaks_brackets(source: Sequence[str], target: Sequence[str]) -> bool:
    """Return whether a translation's words lack a pair, or have other lone brackets."""
    if BRACKETS.isdisjoint([*source, *target]):
        return False
    (pairs, lone), (own_pairs, own_lone) = _brackets(source), _brackets(target)
    return len(lone) != len(own_lone) or len(own_pairs) < len(_needed(pairs, source))


def _endings_after_their_nouns(words: Sequence[Linked], source: Sequence[str]) -> Sequence[Linked]:
    pairs = _brackets(source)[0]
    for first, _ in sorted(set(pairs).difference(_needed(pairs, source))):
        for a, b in _brackets([word.text for word in words])[0]:
            others = [*words[:a], *words[b + 1 :]]
            nouns = [n for n, word in enumerate(others, 1) if first - 1 in word.sources]
            if nouns and b == a + 2 and first + 1 in words[a + 1].sources:
                words = [*others[: nouns[-1]], *words[a : b + 1], *others[nouns[-1] :]]
                break
    return words


def _needed(pairs: Sequence[tuple[int, int]], source: Sequence[str]) -> list[tuple[int, int]]:
    return [(a, b) for a, b in pairs if not (a and b == a + 2 and source[a + 1] in _ENDINGS)]


def _brackets(words: Sequence[str]) -> tuple[list[tuple[int, int]], list[int]]:
    """Return the pairs, the inner ones first, and the brackets without a partner."""
    pairs, lone, unclosed = [], [], []
    for n, shape in enumerate(map(_SHAPES.get, words)):
        if shape and shape not in _OPENING:
            unclosed.append(n)
        elif shape and unclosed and _SHAPES[words[unclosed[-1]]] == _OPENING[shape]:
            pairs.append((unclosed.pop(), n))
        elif shape:
            lone.append(n)
    return pairs, sorted(lone + unclosed)


def _enclose_alike(
    pairs: Sequence[tuple[int, int]],
    own_pairs: Sequence[tuple[int, int]],
    source: Sequence[str],
    words: Sequence[Linked],
) -> bool:
    """Return whether each pair has its like, with mostly the same words inside."""
    left = list(own_pairs)
    for first, last in pairs:
        within = {n for n, word in enumerate(words) if any(first < s < last for s in word.sources)}
        for a, b in left:
            inside = {n for n in range(a + 1, b) if words[n].sources}
            if (
                _SHAPES[words[a].text] == _SHAPES[source[first]]
                and (b == a + 1) == (last == first + 1)
                and len(inside ^ within) <= len(inside & within) / 2
            ):
                left.remove((a, b))
                break
        else:
            return False
    return not left


def _gathered(
    words: Sequence[Linked], first: int, last: int
) -> tuple[int, list[Linked], list[Linked]]:
    """Return where most translations of the words in a pair are, those words, and the others."""
    runs: list[list[int]] = [[]]
    for n, word in enumerate(words):
        if 2 * sum(first < s < last for s in word.sources) > len(word.sources):
            runs[-1] += range(runs[-1][-1] + 1 if runs[-1] else n, n + 1)
        elif word.sources and runs[-1]:
            runs.append([])
    taken = {n for run in runs for n in run}
    others = [word for n, word in enumerate(words) if n not in taken]
    if not taken:
        return place_after_neighbour([word.sources for word in others], first), [], others
    start = max(runs, key=len)[0]
    return start - sum(n < start for n in taken), [words[n] for n in sorted(taken)], others
