"""Enforcing phrases in an engine without constraints, by masking each as a single word."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate

from ebmt_tsc.decoding.derivation import Preference, overlap
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.markup.linked import place_after_neighbour
from ebmt_tsc.syntax.regrouping import with_one_leaf
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.scripts import squeezed


def unmet(enforced: Sequence[Preference], words: Sequence[str]) -> list[Preference]:
    """Return those of `enforced` whose translation is not among `words`, once for each span.

    It may be cut into other words there, but must not be a part of one.
    """
    if not enforced:
        return []
    spelt = list(map(squeezed, words))
    text, bounds = "".join(spelt), {0, *accumulate(map(len, spelt))}
    wanted = [squeezed(*(word.text for word in p.words())) for p in enforced]
    needed = Counter(
        string for string, *_ in set(zip(wanted, [p.start for p in enforced], strict=True))
    )
    return [
        preference
        for preference, string in zip(enforced, wanted, strict=True)
        if sum(text.startswith(string, n) and n + len(string) in bounds for n in bounds)
        < needed[string]
    ]


def search_masked(
    search: Callable[[Tree], list[Rendition]], tree: Tree, enforced: Sequence[Preference]
) -> list[Rendition]:
    """Return translations that meet the constraints; of those that overlap, the longest."""
    masks: list[Preference] = []
    for one in sorted(enforced, key=lambda p: p.start - p.end):
        if not any(overlap(one, other) for other in masks):
            masks.append(one)
    masks.sort(key=lambda p: p.start)
    bounds = list(range(len(tree.leaves()) + 1))
    for mask in reversed(masks):
        tree = with_one_leaf(tree, mask.start, mask.end)
        del bounds[mask.start + 1 : mask.end]
    return [_unmasked(found.moved(bounds.__getitem__), masks) for found in search(tree)]


def _unmasked(found: Rendition, masks: Sequence[Preference]) -> Rendition:
    words, steps, parents = list(found.words), list(found.steps), list(found.parents)
    for mask in masks:
        span = set(range(mask.start, mask.end))
        shared = [n for n, word in enumerate(words) if mask.start in word.sources]
        own = [n for n in shared if span.issuperset(words[n].sources)]
        place = (own or shared or [place_after_neighbour([w.sources for w in words], mask.start)])[
            0
        ]
        words = [word for n, word in enumerate(words) if n not in own]
        words[place:place] = [word._replace(step=len(steps)) for word in mask.words()]
        parents.append(max(n for n, s in enumerate(steps) if s.start <= mask.start < s.end))
        steps.append(mask.filled("", ()))
    return Rendition(found.score, words, steps, parents)
