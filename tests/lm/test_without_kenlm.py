import gzip
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.lm.kneser_ney import estimate
from ebmt_tsc.lm.model import LanguageModel
from tests.lm.test_kneser_ney import SENTENCE, loaded

# `b a` is missing, as pruning leaves it, and so is <unk>.
PRUNED = """A comment.
\\data\\
ngram 1=4
ngram 2=1
ngram 3=1

\\1-grams:
-99\t<s>\t-0.5
-1\t</s>
-2\ta\t-0.25
-3\tb\t-0.125

\\2-grams:
-0.75\ta b\t-4

\\3-grams:
-0.1\tb a b

\\end\\
"""


def without_kenlm(path):
    with patch("ebmt_tsc.lm.model.find_spec", return_value=None):
        return LanguageModel(path)


@given(st.lists(SENTENCE, min_size=1, max_size=12), st.integers(2, 6), SENTENCE, st.booleans())
def test_our_table_of_a_file_equals_kenlms(tmp_path, text, order, words, whole):
    pytest.importorskip("kenlm")
    theirs, ours = loaded(estimate(text, order), tmp_path), without_kenlm(tmp_path / "lm.arpa")
    assert ours.log_probability(words, sentence=whole) == pytest.approx(
        theirs.log_probability(words, sentence=whole), abs=1e-4
    )
    ids = [1] * whole + list(range(3, 3 + len(words)))
    assert ours.by_ids(words)(ids) == pytest.approx(theirs.by_ids(words)(ids), abs=1e-4)


@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_a_pruned_model_by_pencil(tmp_path, saved):
    (tmp_path / "lm").write_bytes(saved(PRUNED))
    model = without_kenlm(tmp_path / "lm")
    for words, log10 in (("b a b", -3 - 2.125 - 0.1), ("a b a", -2 - 0.75 - 6.125), ("z", -100)):
        assert model.log_probability(words.split()) == pytest.approx(log10 * 2.302585, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            "mmap lm http://kheafield.com/code format version 5\n\0",
            "KenLM is not installed; build with its ARPA",
        ),
        (PRUNED.replace("a b\t", "a c\t"), "line 14: 'c' is not among the 1-grams"),
        (PRUNED.replace("-3\t", "nan\t"), "line 11: one of 4 1-grams should be here"),
        (PRUNED.replace("1=4", "1=3"), r"line 11: \\2-grams: should begin here"),
        (PRUNED[:-16], "line 17: one of 1 3-grams"),
        (PRUNED[:-6], "end. should be here"),
        ("\\data\\\n\\end\\\n", "its order is 0"),
    ],
)
def test_what_cannot_be_read_says_why(tmp_path, text, cause):
    (tmp_path / "lm").write_text(text)
    with pytest.raises(EbmtError, match=cause):
        without_kenlm(tmp_path / "lm")
