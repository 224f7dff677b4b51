"""Word alignment of a whole corpus, in shards that processes or machines can share.

Each shard is first aligned by itself. If there are several, their links are then counted
together, and each goes on sampling with the others' counts held fixed.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ebmt_tsc.formats.links import Links
from ebmt_tsc.lexicon.sampler import sample_links
from ebmt_tsc.lexicon.sentences import Packed, Sentences
from ebmt_tsc.lexicon.symmetrisation import symmetrised
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards
from ebmt_tsc.spool.columns import computed, joined, release

SHARD_CELLS = 1 << 25
"""Source words times target words, summed over a shard's pairs."""

_Ints = NDArray[np.int32]
_Directions = tuple[_Ints, _Ints]
_NONE = -1
_FEW_CELLS = 1 << 23


class Schedule(NamedTuple):
    """Each chain's sweeps with each simpler model and with the full one; the last few vote."""

    chains: int
    simple: int
    full: int
    voting: int


class Counts(NamedTuple):
    """How often each given word was linked to each produced one. -1 is no given word."""

    given: _Ints
    produced: _Ints
    times: _Ints


class _Task(NamedTuple):
    source: Sentences
    target: Sentences
    vocabularies: tuple[int, int]
    schedule: Schedule
    counts: Sequence[Counts] = ()
    start: _Directions | None = None


def align(
    sources: Iterable[Sequence[str]],
    targets: Iterable[Sequence[str]],
    jobs: int,
    scheduler: str | None = None,
) -> Iterator[Links]:
    """Yield the links of each pair; no side may be empty. They depend on the pairs alone."""
    vocabulary = Vocabulary()
    source, ours = _numbered(Packed.of(sources), vocabulary)
    target, theirs = _numbered(Packed.of(targets), vocabulary)
    tasks = _first_round(source, target, (ours, theirs))
    found: Iterable[_Directions] = with_progress(
        map_shards(_sample, tasks, jobs, scheduler), len(tasks), "aligning"
    )
    if len(tasks) > 1:
        kept = _kept(tasks, found)
        sampled = map_shards(_sample, _second_round(tasks, kept), jobs, scheduler)
        found = with_progress(sampled, len(tasks), "aligning again")
    for task, (forward, backward) in zip(tasks, found, strict=True):
        spans = pairwise(task.source.start.tolist()), pairwise(task.target.start.tolist())
        for (first, end), (target_first, target_end) in zip(*spans, strict=True):
            yield symmetrised(forward[target_first:target_end], backward[first:end])
        release()


def _numbered(text: Packed[str], vocabulary: Vocabulary) -> tuple[Sentences, int]:
    """Return a side by the numbers of its lower-case words, and how many of them there are."""
    numbers, (start, word) = [vocabulary.add(word.lower()) for word in text.items], text.flat
    table = np.array(numbers, np.int32)
    return Sentences(start, computed(lambda some: table[word[some]], len(word))), len(set(numbers))


def _first_round(
    source: Sentences, target: Sentences, vocabularies: tuple[int, int]
) -> list[_Task]:
    cells = np.cumsum(np.diff(source.start).astype(np.int64) * np.diff(target.start))
    shards = math.ceil(cells[-1] / SHARD_CELLS)
    ends = np.unique(
        [0, *cells.searchsorted(np.arange(1, shards) * cells[-1] / shards), len(cells)]
    )
    sweeps = min(max(round(5000 / math.sqrt(len(cells))), 12), 100)
    chains = 3 if cells[-1] < _FEW_CELLS else 2
    schedule = Schedule(chains, sweeps // 4, sweeps, sweeps // 2)
    return [
        _Task(source.between(first, end), target.between(first, end), vocabularies, schedule)
        for first, end in pairwise(ends.tolist())
    ]


def _kept(tasks: Sequence[_Task], found: Iterable[_Directions]) -> list[_Directions]:
    """Move the tasks' links to disk."""
    forward, backward = joined(found)
    ends = np.cumsum([(len(task.target.word), len(task.source.word)) for task in tasks[:-1]], 0)
    return list(zip(np.split(forward, ends[:, 0]), np.split(backward, ends[:, 1]), strict=True))


def _second_round(tasks: Sequence[_Task], found: Sequence[_Directions]) -> Iterator[_Task]:
    """Each task is made only when it is wanted, since it holds a table of counts."""
    totals = [Counts(*np.zeros((3, 0), np.int32))] * 2
    for task, links in zip(tasks, found, strict=True):
        totals = list(map(_summed, totals, _own_counts(task, links, 1)))
        release()
    for task, links in zip(tasks, found, strict=True):
        others = map(_summed, totals, _own_counts(task, links, -1))
        counts = list(map(_within, others, (task.source, task.target), (task.target, task.source)))
        yield task._replace(schedule=task.schedule._replace(chains=1), counts=counts, start=links)


def _own_counts(task: _Task, links: _Directions, each: int) -> Iterator[Counts]:
    sides = task.source, task.target
    for given, produced, link in zip(sides, sides[::-1], links, strict=True):
        position = np.repeat(given.start[:-1], np.diff(produced.start)) + link
        words = np.where(link == _NONE, _NONE, given.word[position])
        yield Counts(words, produced.word, np.full(len(link), each, np.int32))


def _within(counts: Counts, given: Sentences, produced: Sentences) -> Counts:
    """Keep what a shard needs: its own given words, with all foreign produced words as one."""
    kept = np.isin(counts.given, given.word) | (counts.given == _NONE)
    words = np.where(np.isin(counts.produced, produced.word), counts.produced, _NONE)
    return _summed(Counts(counts.given[kept], words[kept], counts.times[kept]))


def _summed(*parts: Counts) -> Counts:
    given, produced, count = map(np.concatenate, zip(*parts, strict=True))
    keys = (given.astype(np.int64) << 32) + produced
    _, first, number = np.unique(keys, return_index=True, return_inverse=True)
    return Counts(given[first], produced[first], np.bincount(number, count).astype(np.int32))


def _sample(task: _Task) -> _Directions:
    return sample_links(*task)
