import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.formats.arpa import BEGIN, END, MARKERS, UNKNOWN
from ebmt_tsc.lm.kneser_ney import estimate
from ebmt_tsc.lm.mixing import mixed
from ebmt_tsc.lm.scorer import Scorer
from ebmt_tsc.lm.table import make_table

TEXT = st.lists(st.lists(st.sampled_from("abcd"), min_size=1, max_size=5), min_size=1, max_size=8)


def after(model, context):
    """Return the probability of each word, of the end and of an unknown word."""
    ids = {word: n for n, word in enumerate(model.words, len(MARKERS))}
    scorer, before = Scorer(make_table(model)), [BEGIN, *(ids.get(w, UNKNOWN) for w in context)]
    following = {**ids, "end": END, "unknown": UNKNOWN}
    return {word: math.exp(scorer.score_after(before, [n])) for word, n in following.items()}


@given(TEXT, TEXT, st.integers(2, 5), st.lists(st.sampled_from("abcd"), max_size=3))
def test_every_context_sums_to_one(main, other, order, context):
    assert sum(after(mixed(main, other, order, 0.2), context).values()) == pytest.approx(1, 1e-4)


@given(TEXT, TEXT)
def test_a_seen_ngram_has_the_mixture_of_the_two_models(main, other):
    main, other = [*main, list("abcd")], [*other, list("dcba"), ["a"]]
    found = after(mixed(main, other, 3, 0.2), "a")
    ours, theirs = (after(estimate(text, 3), "a") for text in (main, other))
    for word in ("b", "end"):
        assert found[word] == pytest.approx(0.8 * ours[word] + 0.2 * theirs[word], 1e-4)
