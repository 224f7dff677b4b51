from itertools import product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.learning.analysis import alignment
from ebmt_tsc.learning.analysis.unlinked_words import with_unlinked_shared


@given(st.integers(1, 3), st.integers(1, 4), st.integers(0, 99))
def test_posteriors_equal_a_sum_over_every_alignment(rows, columns, seed):
    rng = np.random.default_rng(seed)
    emission, null = rng.random((rows, columns)) + 0.01, rng.random(columns)
    jump, total, expected = alignment._jumps(rows), 0.0, np.zeros((rows, columns))
    for choice in product(range(-1, rows), repeat=columns):
        weight, last = 1.0, -1
        for j, i in enumerate(choice):
            weight *= alignment._NULL * null[j] if i < 0 else jump[last + 1, i] * emission[i, j]
            last = last if i < 0 else i
        total += weight
        for j, i in enumerate(choice):
            expected[i, j] += weight * (i >= 0)
    np.testing.assert_allclose(alignment._posteriors(emission, null), expected / total)


def test_a_replaced_word_joins_only_a_neighbour_whose_translation_is_new():
    """`I do not like tea` as 我 讨厌 茶, where 讨厌 has replaced the draft's 不 喜欢."""
    links, needed, replaced = [(0, 0), (3, 1), (4, 2)], [2, 3, 4], {(2, 1), (3, 1)}
    joined = with_unlinked_shared(links, {(0, 0), (4, 2)}, replaced, needed)
    assert joined == [(0, 0), (2, 1), (3, 1), (4, 2)]
    assert with_unlinked_shared(links, links, replaced, needed) == links
    assert with_unlinked_shared(links, {(0, 0), (4, 2)}, {(3, 1)}, needed) == links
