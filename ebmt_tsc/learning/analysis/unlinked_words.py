"""Aligning the content words of a correction that the HMM left unaligned.

Word positions mislead the HMM where a verb or a negation has moved far, and it seldom links two
words to one. A TSC learnt from such links would drop that word from other sentences, or reverse
their sense.
"""

from __future__ import annotations

from collections.abc import Collection, Container, Sequence

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.formats.links import Links

_LEAST_POSTERIOR = 0.05
_MOST_PAIRED = 2
_REACH = 2


def with_unlinked_paired(
    links: Links,
    usual: Container[tuple[int, int]],
    posteriors: NDArray[np.float64],
    sources: Collection[int],
    targets: Collection[int],
) -> Links:
    """Give spare `targets` to the `sources` that have no word to themselves, if they are few.

    A target is spare if it is unlinked, or linked only to words that have a `usual` link too.
    """
    taken = [j for _, j in links]
    served = {i for i, j in links if (i, j) in usual}
    free = set(sources) - served - {i for i, j in links if taken.count(j) == 1}
    waiting = set(targets) - {j for i, j in links if (i, j) in usual or i not in served}
    if len(waiting) > _MOST_PAIRED:
        return links
    while free and waiting:
        linked = {i for i, _ in links}
        _, posterior, i, j = max(
            (i not in linked, posteriors[i, j], i, j) for i in free for j in waiting
        )
        if i in linked and posterior < _LEAST_POSTERIOR:
            break
        shared = {k for n, k in links if n == i}
        free -= {n for n, k in links if k in shared} | {i}
        links = [*(link for link in links if link[0] != i and link[1] != j), (i, j)]
        waiting.remove(j)
    return sorted(links)


def with_unlinked_shared(
    links: Links,
    usual: Container[tuple[int, int]],
    replaced: Container[tuple[int, int]],
    sources: Sequence[int],
) -> Links:
    """Let unlinked `sources` share a neighbour's new translation, if that `replaced` their own.

    So `not like` is learnt as one word for `hate`, and not `like` alone.
    """
    linked, added = {i for i, _ in links}, []
    for position in (i for i in sources if i not in linked):
        near = [
            (abs(i - position), i < position, j)
            for i, j in links
            if abs(i - position) <= _REACH and (i, j) not in usual and (position, j) in replaced
        ]
        added += [(position, j) for *side, j in near if side == list(min(near)[:2])]
    return sorted([*links, *added])
