import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.adviser.attention import attend
from ebmt_tsc.adviser.beam import BeamSearch
from ebmt_tsc.adviser.loading import load
from ebmt_tsc.adviser.ngram_rewards import Backing, Wording
from ebmt_tsc.adviser.pieces import text_of
from ebmt_tsc.adviser.products import INSTRUCTIONS, Linear
from ebmt_tsc.adviser.weights import WEIGHTS
from ebmt_tsc.adviser.word_rewards import WordRewards
from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.decoding.derivation import TargetWord
from ebmt_tsc.decoding.rendition import Rendition
from ebmt_tsc.memory.evidence import Fluency
from ebmt_tsc.memory.weights import weighted
from ebmt_tsc.store.model import open_model


@given(st.integers(1, 14), st.integers(1, 150), st.integers(1, 70))
def test_products_are_near_those_of_floats(rows, inputs, outputs):
    random = np.random.default_rng([rows, inputs, outputs])
    x, weights = (random.standard_normal((n, inputs), np.float32) for n in (rows, outputs))
    bias = random.standard_normal(outputs, np.float32)
    portable, *others = (Linear(weights, bias, own)(x) for own in INSTRUCTIONS)
    assert np.abs(portable - x @ weights.T - bias).max() < 0.05 * inputs**0.5
    assert all((other == portable).all() for other in others)


@pytest.mark.parametrize(("heads", "size"), [(1, 3), (2, 8), (3, 21)])
def test_attention_is_a_softmax_over_the_rows_that_are_seen(heads, size):
    random = np.random.default_rng(size)
    queries, memory, bias = (
        random.standard_normal(shape, np.float32)
        for shape in ((4, heads, size), (9, 2, heads, size), (heads, 5))
    )
    seen = random.integers(9, size=(4, 5), dtype=np.int32)
    mixed, shares = attend(queries.reshape(4, -1), memory.reshape(9, -1), seen, heads, bias)
    wanted = np.exp(np.einsum("qhs,qkhs->qhk", queries, memory[seen, 0]) + bias)
    wanted /= wanted.sum(axis=2, keepdims=True)
    values = np.einsum("qhk,qkhs->qhs", wanted, memory[seen, 1]).reshape(4, -1)
    assert np.allclose(shares, wanted, atol=1e-4) and np.allclose(mixed, values, atol=1e-4)


def test_the_largest_sums_do_not_overflow():
    ones = np.ones((1, 8192), np.float32)
    assert Linear(ones)(-ones).item() == pytest.approx(-8192, rel=1e-3)


def wording_of(drafts, stored=()):
    backing = [[Backing(0.5, is_copied=len(piece) > 2) for piece in own] for own in drafts]
    return Wording(drafts, backing, stored, 0.6, WEIGHTS)


def test_a_repeated_piece_is_rewarded_only_as_often_as_the_drafts_have_it():
    wording = wording_of([["a", "b", "a"], ["a", "b"]])
    assert [wording.features(["a"] * n, [0] * n)["unigram"] for n in (1, 2, 3)] == [1, 1.5, 1.5]


@pytest.fixture
def words(built_german):
    model, source = open_model(built_german), ["The", "boat"]
    glosses = [Checks(model).glosses.of(word.lower()) for word in source]
    best = Rendition(0, [TargetWord("Das", (0,)), TargetWord("Boot", (1,))], [], [])
    return WordRewards(source, glosses, best, Fluency(model.store), str.split, WEIGHTS)


def test_a_source_word_is_rewarded_once_and_a_new_mark_is_spare(words):
    once, twice = words.features("Das Boot"), words.features("Das Boot ( Boot")
    assert once["glossed"] == twice["glossed"] > words.features("Das Pferd")["glossed"] == 0
    assert (once["spare_marks"], twice["spare_marks"]) == (0, 1)


def test_the_words_fluency_is_that_of_their_sentence(words, built_german):
    text = "Das alte Boot ist nicht schwer ."
    whole = Fluency(open_model(built_german).store).per_unit(text.split()) * 8
    assert words.features(text)["fluency"] == pytest.approx(whole, abs=1e-3)


def test_the_search_scores_a_translation_as_it_would_be_scored_alone(marian, words):
    model = load(str(marian), "en", "de")
    source, drafts = model.source.of("The boat"), [model.target.of(t) for t in ("Das Boot", "Boot")]
    wording = wording_of(drafts, model.target.of("Das Haus"))
    ours, others = BeamSearch(model, wording, words, lambda _: True).run(source, drafts[0])
    assert list(ours.pieces[:-1]) == drafts[0] and others
    for found in (ours, *others[:3]):
        numbers = [*map(model.target.number, found.pieces[:-1]), model.network.end]
        decoding, alone = model.decoding(source), []
        for before, number in zip([model.network.start, *numbers], numbers, strict=False):
            (logits,), _ = decoding.step([0], [before])
            alone.append(float(logits[number] - np.logaddexp.reduce(logits)))
        features = wording.features(found.pieces, alone) | words.features(
            text_of(found.pieces[:-1])
        )
        assert found.score == pytest.approx(weighted(features, WEIGHTS), abs=0.05)
