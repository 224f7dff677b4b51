import math
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.formats.arpa import format_arpa
from ebmt_tsc.lm.kneser_ney import FALLBACK_DISCOUNTS, estimate
from ebmt_tsc.lm.model import LanguageModel
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import write_lines

SENTENCE = st.lists(st.sampled_from(["a", "b", "c", "<s>", "<unk>"]), min_size=1, max_size=6)


def loaded(model, folder):
    write_lines(folder / "lm.arpa", format_arpa(model.orders, model.words))
    return LanguageModel(folder / "lm.arpa")


def by_the_book(text, discounts, sentence):
    """Interpolated Kneser-Ney from its definition. 0 begins a sentence and 1 ends it."""
    order = len(discounts)
    padded = [(0, *words, 1) for words in text]
    raw = Counter(
        s[i:j] for s in padded for j in range(len(s) + 1) for i in range(max(0, j - order), j)
    )
    count = {
        gram: n if len(gram) == order or gram[0] == 0 else sum(g[1:] == gram for g in raw)
        for gram, n in raw.items()
        if gram != (0,)
    }

    def p(context, word):
        lower = p(context[1:], word) if context else 1 / (sum(len(g) == 1 for g in count) + 1)
        after = {gram[-1]: n for gram, n in count.items() if gram[:-1] == context}
        taken = {w: discounts[len(context)][min(n, 3) - 1] for w, n in after.items()}
        own = after.get(word, 0) - taken.get(word, 0)
        return (own + sum(taken.values()) * lower) / sum(after.values()) if after else lower

    s = (0, *sentence, 1)
    return sum(math.log(p(s[max(0, i - order + 1) : i], s[i])) for i in range(1, len(s)))


@given(st.lists(SENTENCE, min_size=1, max_size=12), st.integers(2, 6), SENTENCE)
def test_against_the_definition(tmp_path, text, order, sentence):
    model = estimate(text, order)
    found = loaded(model, tmp_path).log_probability(sentence, sentence=True)
    assert found == pytest.approx(by_the_book(text, model.discounts, sentence), abs=1e-4)


def test_a_repeated_sentence_falls_back_on_fixed_discounts():
    assert estimate([["a", "b"]] * 9, 3).discounts == [FALLBACK_DISCOUNTS] * 3


def test_the_values_of_lmplz(shared_data, tmp_path):
    train, dev = (
        [line.split() for line in read_lines(shared_data / f"tatoeba-en-zh/prepared/{part}.tok.zh")]
        for part in ("train", "dev")
    )
    model = estimate(train, 3)
    assert [len(order.word) for order in model.orders] == [21_726, 146_340, 265_578]
    assert [d for order in model.discounts for d in order] == pytest.approx(
        [0.614646, 1.05143, 1.4942, 0.773453, 1.15763, 1.45464, 0.755706, 1.3484, 1.62684], abs=1e-5
    )
    queried = loaded(model, tmp_path)
    total = sum(queried.log_probability(words, sentence=True) for words in dev)
    assert math.exp(-total / sum(len(words) + 1 for words in dev)) == pytest.approx(
        97.138, abs=1e-3
    )


@pytest.mark.parametrize("data", [b"", b"plain text\n", b"\xff\xfe\x00", b"\\data\\\nngram 1=9\n"])
def test_a_file_that_is_no_model(tmp_path, data):
    (tmp_path / "lm").write_bytes(data)
    with pytest.raises(EbmtError, match="lm: is not an ARPA or KenLM binary model"):
        LanguageModel(tmp_path / "lm")
