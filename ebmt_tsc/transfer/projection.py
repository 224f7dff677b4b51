"""Giving a target sentence the dependencies of its source, through the word links.

The arrays run through any number of pairs, so that one pass serves a whole corpus.
"""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.markup.placeholders import CLASSES
from ebmt_tsc.spool.ragged import owners
from ebmt_tsc.store.arrays import Floats, Ints
from ebmt_tsc.transfer.graphs import NONE, Graph, Node
from ebmt_tsc.transfer.mappings import one_to_one
from ebmt_tsc.transfer.rules import PART, Rule

UNLINKED = "unlinked"


@dataclass(frozen=True)
class Projection:
    """A target tree projected from the source tree.

    `image` is the one target word aligned to each source word, and `place` its sort key in target
    order; a word without an image goes just before the next that has one. `owner` is the source
    word that each target word is attached to: one that it is linked to. An unaligned word belongs
    to the phrase that ends before it; failing that, or if it is punctuation, to the phrase that
    begins after it.
    """

    image: Ints
    place: NDArray[np.float64]
    owner: Ints
    is_linked: NDArray[np.bool_]

    def part(self, source: slice, target: slice) -> Projection:
        """Return one pair's, with positions that count from its own start."""
        image, owner = self.image[source], self.owner[target]
        return Projection(
            np.maximum(image - target.start, NONE),
            self.place[source] - target.start,
            np.maximum(owner - source.start, NONE),
            self.is_linked[target],
        )


def project(
    governor: Ints,
    is_punctuation: NDArray[np.bool_],
    starts: tuple[Ints, Ints],
    links: tuple[Ints, Ints],
    probabilities: Floats,
) -> Projection:
    """`starts` delimit each side's sentences, and `links` has each link's two positions."""
    kept = one_to_one(*links, probabilities)
    image, owner = (np.full(start[-1], NONE, np.int32) for start in starts)
    image[links[0][kept]] = links[1][kept]
    np.maximum.at(owner, links[1], links[0])
    owner[links[1][kept]] = links[0][kept]
    before, after = _neighbours(image, starts[0])
    guess = np.where(after != NONE, after - 0.25, before + 0.25)
    place = np.where(
        image != NONE, image, guess + 1e-4 * (np.arange(len(image)) - starts[0][owners(starts[0])])
    )
    is_linked = owner != NONE
    left, right = (side[~is_linked] for side in _neighbours(owner, starts[1]))
    owner[~is_linked] = _phrases(governor, is_punctuation, left, right)
    return Projection(image, place, owner, is_linked)


def projected_pair(
    source: Graph, words: Sequence[str], projection: Projection, kept: Container[str] | None = None
) -> Rule:
    """Return one pair as a rule; of its unlinked words, only those that are to be `kept`.

    The construction mirrors the source, with an empty word where there is no image, so figure 3
    would find all three mappings equal. Linked words that stand together share a node.
    """
    images, owned_by = projection.image.tolist(), projection.owner.tolist()
    linked = projection.is_linked.tolist()
    nodes, taken = [], set[int]()
    for n, (node, image, place) in enumerate(
        zip(source, images, projection.place.tolist(), strict=True)
    ):
        first, end = image, image + 1
        if image != NONE and words[image] not in CLASSES:
            while first and linked[first - 1] and owned_by[first - 1] == n:
                first -= 1
            while end < len(words) and linked[end] and owned_by[end] == n:
                end += 1
        taken.update(range(first, end))
        word = " ".join(words[first:end]) if image != NONE else ""
        nodes.append(Node(word, "", node.parent, node.arc, place))
    for j, (word, owner) in enumerate(zip(words, owned_by, strict=True)):
        if j not in taken and owner != NONE and (linked[j] or kept is None or word in kept):
            nodes.append(Node(word, "", owner, PART if linked[j] else UNLINKED, j))
    same = range(len(source))
    return Rule(source, nodes, same, same, same)


def _neighbours(values: Ints, start: Ints) -> tuple[Ints, Ints]:
    """Return for each position the nearest value of its sentence at or before it, and after it."""
    positions, sentence = np.arange(len(values)), owners(start)
    before = np.maximum.accumulate(np.where(values != NONE, positions, NONE))
    after = np.minimum.accumulate(np.where(values != NONE, positions, len(values))[::-1])[::-1]
    padded = np.append(values, np.int32(NONE))
    return (
        np.where(before >= start[sentence], padded[before], NONE),
        np.where(after < start[sentence + 1], padded[after], NONE),
    )


def _phrases(governor: Ints, is_punctuation: NDArray[np.bool_], left: Ints, right: Ints) -> Ints:
    """Climb from the source words on either side of each gap until they meet."""
    depth, above = np.zeros(len(governor), np.int32), governor
    rising = np.flatnonzero(above != NONE)
    above = above[rising]
    while len(rising):
        depth[rising] += 1
        above = governor[above]
        rising, above = rising[above != NONE], above[above != NONE]
    a, b = np.where(left != NONE, left, right), np.where(right != NONE, right, left)
    chosen, tops = a.copy(), [np.full_like(a, NONE), np.full_like(a, NONE)]
    while (apart := a != b).any():
        from_a = apart & (depth[a] >= depth[b])
        for node, top, climbs in ((a, tops[0], from_a), (b, tops[1], apart & ~from_a)):
            top[climbs] = node[climbs]
            node[climbs] = governor[node[climbs]]
    goes_right = (tops[1] != NONE) & ((tops[0] == NONE) | is_punctuation[tops[1]])
    return np.where(goes_right, tops[1], np.where(tops[0] != NONE, tops[0], chosen))
