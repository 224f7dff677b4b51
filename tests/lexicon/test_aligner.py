import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.lexicon import aligner
from ebmt_tsc.lexicon.aligner import align
from ebmt_tsc.lexicon.symmetrisation import symmetrised


def share_right(found, links):
    return sum(a == b for a, b in zip(found, links, strict=True)) / len(links)


def test_a_reversal_is_found():
    rng = random.Random(0)
    words = ["NULL", "UNKNOWN_WORD", "<s>", *"abcdefghijkl"]
    sources = [rng.sample(words, rng.randint(2, 5)) for _ in range(150)]
    targets = [[word + "'" for word in reversed(source)] for source in sources]
    right = [[(i, len(source) - 1 - i) for i in range(len(source))] for source in sources]
    assert share_right(align(sources, targets, 1), right) > 0.95


def test_one_pair_keeps_its_order():
    assert list(align([["open", "doors"]], [["打开", "门"]], 1)) == [[(0, 0), (1, 1)]]


def test_shards_learn_from_each_other_whatever_the_jobs(monkeypatch):
    """Each shard is too small to tell its words apart, so only the second round can."""
    monkeypatch.setattr(aligner, "SHARD_CELLS", 200)
    rng = random.Random(1)
    sources, targets, links = [], [], []
    for _ in range(600):
        source, order = rng.sample(range(80), 4), rng.sample(range(4), 4)
        sources.append([f"s{word}" for word in source])
        targets.append([f"t{source[i]}" for i in order])
        links.append(sorted((i, j) for j, i in enumerate(order)))
    found = list(align(sources, targets, 1))
    assert share_right(found, links) > 0.9
    assert share_right(align(sources[:12], targets[:12], 1), links[:12]) < 0.6
    assert list(align(sources, targets, 2)) == found


@pytest.mark.parametrize(("sources", "targets"), [(1, 1), (1, 250), (250, 1), (250, 250)])
def test_one_pair_of_any_shape(sources, targets):
    (links,) = align([["NULL"] * sources], [["x"] * targets], 1)
    assert all(0 <= i < sources and 0 <= j < targets for i, j in links)


@given(st.integers(1, 6), st.integers(1, 6), st.randoms(use_true_random=False))
def test_growing_keeps_the_agreed_links_and_adds_all_it_may(sources, targets, rng):
    forward = [rng.randrange(-1, sources) for _ in range(targets)]
    backward = [rng.randrange(-1, targets) for _ in range(sources)]
    ones = {(i, j) for j, i in enumerate(forward) if i >= 0}
    others = {(i, j) for i, j in enumerate(backward) if j >= 0}
    links = set(symmetrised(np.array(forward, np.int32), np.array(backward, np.int32)))
    assert ones & others <= links <= ones | others
    for i, j in (ones | others) - links:
        assert any(i == a or j == b for a, b in links)


def test_growing_by_pencil():
    # 1-1 is agreed; 1-2 and then 2-3 grow from it; 4-0 is far but free; 1-5 is far and not free.
    forward, backward = [4, 1, 1, -1, -1, 1], [-1, 1, 3, -1, -1]
    found = symmetrised(np.array(forward, np.int32), np.array(backward, np.int32))
    assert found == [(1, 1), (1, 2), (2, 3), (4, 0)]
