import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nltk.tokenize import NLTKWordTokenizer

from ebmt_tsc.text.english import penn_words

NLTK = NLTKWordTokenizer()
CUT_BEFOREHAND = re.compile(r"""[\s"‘’“”—–…-]|``|''""")
PIECES = [
    *"aÉ7_/'''..,:`«»„;@#$%&?!*()[]{}<>‒+",
    *["'s", "'S", "'d", "'ll", "'Re", "'VE", "n't", "N'T", "'n", "'t", "is", "...", "goat"],
    *["cannot", "Gonna", "wanna", "gimme", "d'ye", "more'n"],
]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=7).map("".join))
def test_any_run_of_marks_is_cut_as_nltk_cuts_it(text):
    for part in CUT_BEFOREHAND.split(text):
        assert penn_words(part) == NLTK.tokenize(part)


@pytest.mark.parametrize("text", ["Dr.", "(e.g.", "[U.S.A."])
def test_an_abbreviation_keeps_its_stop(text):
    assert penn_words(text, is_abbreviation=True) == NLTK.tokenize(f"{text} x")[:-1]


@pytest.mark.parametrize("name", ["tatoeba-en-zh/test.en", "python-docs-fr/test.en"])
def test_real_text_is_cut_as_nltk_cuts_it(shared_data, name):
    parts = sorted(set(CUT_BEFOREHAND.split((shared_data / name).read_text("utf-8"))))
    assert list(map(penn_words, parts)) == list(map(NLTK.tokenize, parts))
