"""Word translation probabilities, p(c|e) = p(e, c) / p(e) (Liu et al. 2005, equation 7)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ebmt_tsc.formats.dictionary import Entry
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.spool.columns import Array, list_runs, runs
from ebmt_tsc.spool.ragged import owners, part_of
from ebmt_tsc.spool.sorting import paired, tally, unpaired

NULL = ""
"""What an unlinked word is translated to."""


class Row(NamedTuple):
    """A translation of `source`, seen `links` times. A target of several words has spaces."""

    source: str
    target: str
    probability: float
    links: int


class LinkedShard(NamedTuple):
    """Some pairs' places among all source and all target words; and each link's two ends there."""

    words: tuple[slice, slice]
    ends: tuple[Array, Array]


def linked_shards(
    sources: Packed[str], targets: Packed[str], links: Packed[tuple[int, int]]
) -> Iterator[LinkedShard]:
    """Go through an aligned corpus. The links' ends count from the shard's first words."""
    table = np.array(links.items, np.int32).reshape(-1, 2)
    for some in list_runs(sources.flat.start):
        own = links.flat.between(some.start, some.stop)
        (ours, here), (theirs, there) = (part_of(s.flat.start, some) for s in (sources, targets))
        pair, (i, j) = owners(own.start), table[own.word].T
        yield LinkedShard((here, there), (i + ours[pair], j + theirs[pair]))


def word_table(
    sources: Packed[str],
    targets: Packed[str],
    links: Packed[tuple[int, int]],
    dictionary: Iterable[Entry] = (),
) -> Iterator[Row]:
    """Yield the rows by source word, the likeliest first.

    Each link is one co-occurrence, and an unlinked word co-occurs with `NULL`. A word's dictionary
    entries share one further co-occurrence, by their weight and their frequency in the corpus, so
    that a translation never linked still has a probability.
    """
    frequency = defaultdict(int, targets.counts())
    listed: dict[str, dict[str, float]] = defaultdict(dict)
    for word, translation, weight in dictionary:
        weight *= 1 + min(frequency[part] for part in translation.split(" "))
        listed[word][translation] = max(weight, listed[word].get(translation, 0))
    seen, counted = set(sources.items), _link_counts(sources, targets, links)
    for word in sorted(seen.union(listed)):
        linked, weights = next(counted) if word in seen else {}, listed.get(word, {})
        total = sum(weights.values())
        shares = {translation: weight / total for translation, weight in weights.items()}
        for translation, count in linked.items():
            shares[translation] = shares.get(translation, 0) + count
        total = sum(shares.values())
        for c in sorted(shares, key=lambda c: (-shares[c], -frequency[c], c)):
            yield Row(word, c, shares[c] / total, linked.get(c, 0))


def _link_counts(
    sources: Packed[str], targets: Packed[str], links: Packed[tuple[int, int]]
) -> Iterator[dict[str, int]]:
    """Yield for each source word, in sorted order, how often it is linked to each target word."""
    rank = np.argsort(sorted(range(len(sources.items)), key=sources.items.__getitem__))
    names = [*targets.items, NULL]

    def pairs(shard: LinkedShard) -> list[Array]:
        ours, theirs = rank[sources.flat.word[shard.words[0]]], targets.flat.word[shard.words[1]]
        i, j = shard.ends
        unlinked = paired(np.delete(ours, i), np.array(len(targets.items)))
        return [np.append(paired(ours[i], theirs[j]), unlinked)]

    keys, counts, _, _ = tally(map(pairs, linked_shards(sources, targets, links)))
    rows = (
        row
        for some in runs(len(keys))
        for row in zip(*(a.data for a in (*unpaired(keys[some]), counts[some])), strict=True)
    )
    for _, own in groupby(rows, itemgetter(0)):
        yield {names[target]: count for _, target, count in own}


def format_row(row: Row) -> str:
    """Return a row as tab-separated text."""
    return f"{row.source}\t{row.target}\t{row.probability:.7g}\t{row.links}"


def parse_row(line: str) -> Row:
    """Undo `format_row`."""
    source, target, probability, links = line.split("\t")
    return Row(source, target, float(probability), int(links))
