import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.adviser.beam import beam_search
from ebmt_tsc.adviser.loading import load
from ebmt_tsc.adviser.ngram_rewards import Backing, Wording
from ebmt_tsc.adviser.products import Linear
from ebmt_tsc.adviser.weights import WEIGHTS
from ebmt_tsc.memory.weights import weighted


@given(st.integers(1, 14), st.integers(1, 150), st.integers(1, 9))
def test_products_are_near_those_of_floats(rows, inputs, outputs):
    random = np.random.default_rng([rows, inputs, outputs])
    x, weights = (random.standard_normal((n, inputs), np.float32) for n in (rows, outputs))
    bias = random.standard_normal(outputs, np.float32)
    assert Linear(weights, bias)(x) == pytest.approx(x @ weights.T + bias, abs=0.04 * inputs**0.5)


def test_the_largest_sums_do_not_overflow():
    ones = np.ones((1, 8192), np.float32)
    assert Linear(ones)(-ones).item() == pytest.approx(-8192, rel=1e-3)


def wording_of(drafts, stored=()):
    backing = [[Backing(0.5, is_copied=len(piece) > 2) for piece in own] for own in drafts]
    return Wording(drafts, backing, stored, 0.6, WEIGHTS)


def test_a_repeated_piece_is_rewarded_only_as_often_as_the_drafts_have_it():
    wording = wording_of([["a", "b", "a"], ["a", "b"]])
    assert [wording.features(["a"] * n, [0] * n)["unigram"] for n in (1, 2, 3)] == [1, 1.5, 1.5]


def test_the_search_scores_a_translation_as_it_would_be_scored_alone(marian):
    model = load(str(marian), "en", "de")
    source, drafts = model.source.of("The boat"), [model.target.of(t) for t in ("Das Boot", "Boot")]
    wording = wording_of(drafts, model.target.of("Das Haus"))
    ours, others = beam_search(model, source, drafts[0], wording, lambda _: True)
    assert list(ours.pieces[:-1]) == drafts[0] and others
    for found in (ours, *others[:3]):
        numbers = [*map(model.target.number, found.pieces[:-1]), model.network.end]
        decoding, alone = model.decoding(source), []
        for before, number in zip([model.network.start, *numbers], numbers, strict=False):
            (logits,), _ = decoding.step([0], [before])
            alone.append(float(logits[number] - np.logaddexp.reduce(logits)))
        features = wording.features(found.pieces, alone)
        assert found.score == pytest.approx(weighted(features, WEIGHTS), abs=0.05)
