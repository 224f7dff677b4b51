import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.formats.arpa import MARKERS, UNKNOWN
from ebmt_tsc.lm.kneser_ney import estimate
from ebmt_tsc.lm.scorer import Scorer
from ebmt_tsc.lm.table import make_table
from tests.lm.test_kneser_ney import SENTENCE, loaded


@given(st.lists(SENTENCE, min_size=1, max_size=12), st.integers(2, 6), SENTENCE)
def test_the_table_and_the_fallback_both_equal_kenlm(tmp_path, text, order, sentence):
    model = estimate(text, order)
    kenlm = loaded(model, tmp_path)
    ids = [model.words.index(w) + len(MARKERS) if w in model.words else UNKNOWN for w in sentence]
    expected = pytest.approx(kenlm.log_probability(sentence, sentence=True), abs=1e-4)
    assert Scorer(make_table(model)).score_sentence(ids) == expected
    assert (
        Scorer(make_table(None), kenlm.by_ids(model.words), kenlm.order).score_sentence(ids)
        == expected
    )
