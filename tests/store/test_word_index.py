import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests import toy

CORPORA = st.lists(toy.examples(), min_size=1, max_size=4)


@given(CORPORA)
def test_suffixes_and_signatures_by_their_definitions(examples):
    store = toy.store_of(examples)
    index, words, start = store.words, store.source.word.tolist(), store.source.start

    def rest(position):
        return words[position : start[index.example[position] + 1]]

    def bits(some):
        return sum({1 << int(index.bit[word]) for word in some})

    assert index.suffixes.tolist() == sorted(range(len(words)), key=rest)
    assert index.signatures.tolist() == [
        [bits(words[start[index.example[p]] : p]), bits(rest(p)[1:])] for p in index.suffixes
    ]


def test_lexical_weights_with_a_pencil():
    store = toy.store_of(
        [("(NN a)", "x y", "0-0 0-1"), ("(NN a)", "x z", "0-0"), ("(NN b)", "x", "0-0")]
    )
    forward, backward = store.scores.target_given_source, store.scores.source_given_target
    assert list(map(math.exp, forward)) == pytest.approx([2 / 3, 1 / 3, 2 / 3, 1, 1])
    assert list(map(math.exp, backward)) == pytest.approx([(2 / 3 + 1) / 2, 2 / 3, 1 / 3])
