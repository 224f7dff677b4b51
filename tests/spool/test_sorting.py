"""Work in tiny shards on disk gives what NumPy gives in memory."""

import numpy as np
import pytest

from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.spool import columns, lists
from ebmt_tsc.spool.columns import histogram, picked, runs
from ebmt_tsc.spool.sorting import chain_ranks, occurrences, places_in_order, tally


@pytest.fixture(params=[(0, 1), (1, 1), (7, 3), (60, 1), (200, 4), (200, 150)])
def labels(request, monkeypatch):
    monkeypatch.setattr(columns, "SHARD", 8)
    monkeypatch.setattr(columns, "SPOOLED_FROM", 40)
    monkeypatch.setattr(lists, "BATCH", 3)
    length, kinds = request.param
    return np.random.default_rng(length).integers(kinds, size=length).astype(np.int32)


def test_a_tally_is_what_unique_finds(labels):
    keys, numbers, counts = np.unique(labels, return_inverse=True, return_counts=True)
    found = tally([labels[some], -labels[some]] for some in runs(len(labels)))
    made = found.keys, found.counts, found.numbers, -found.values[0]
    assert list(map(list, made)) == list(map(list, (keys, counts, numbers, keys)))
    assert list(occurrences(labels[some] for some in runs(len(labels)))) == list(counts[numbers])


def test_counting_picking_and_ordering(labels):
    assert list(histogram(labels, 150)) == list(np.bincount(labels, minlength=150))
    assert list(picked(np.arange(150) * 3, labels)) == list(labels * 3)
    assert list(places_in_order(labels)[0]) == list(np.argsort(labels, kind="stable"))


def test_chains_are_ranked_as_lists_are(labels):
    steps = -np.minimum(
        np.arange(len(labels)), np.random.default_rng(1).integers(6, size=len(labels))
    )

    def chain(place):
        return [labels[place], *(chain(place + steps[place]) if steps[place] else ())]

    (order,) = places_in_order(chain_ranks(labels, steps))
    assert list(order) == sorted(range(len(labels)), key=chain)


def test_lists_on_disk_act_as_lists(labels):
    held = [own.tolist() for own in np.split(labels, np.sort(labels[:20]))]
    spooled, packed = lists.SpooledList(held), Packed(held)
    assert (list(spooled), list(spooled), len(spooled)) == (held, held, len(held))
    assert packed.every(3) == held[::3]
    assert list(packed.mapped(str).followed_by(packed)) == [[*map(str, x)] for x in held] + held
    assert list(packed.cut(range)) == [[n for end in own for n in range(end)] for own in held]
