import pytest

from ebmt_tsc.formats.dictionary import Entry
from ebmt_tsc.lexicon.dictionary import Dictionary, make_word_rows
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lexicon.word_table import word_table

PAIRS = [(["book"], ["书"], [(0, 0)])] * 2 + [(["book"], ["订"], [(0, 0)]), (["book"], ["书"], [])]


def rows_of(pairs, entries=()):
    return word_table(*map(Packed, zip(*pairs, strict=True)), entries)


def dictionary_of(pairs, entries=()):
    sources, targets = Vocabulary(), Vocabulary()
    rows = make_word_rows(rows_of(pairs, entries), sources, targets)
    return Dictionary(rows, sources, targets, "en")


def test_equation_7():
    assert {r.target: r.probability for r in rows_of(PAIRS)} == {"书": 0.5, "订": 0.25, "": 0.25}


def test_dictionary_entries_share_one_count():
    rows = rows_of(PAIRS, [Entry("book", "书", 1), Entry("book", "册", 1)])
    expected = {"书": 2.8 / 5, "订": 0.2, "": 0.2, "册": 0.2 / 5}
    assert {row.target: row.probability for row in rows} == pytest.approx(expected)


def test_an_inflected_word_is_looked_up_by_lemma():
    dictionary = dictionary_of(PAIRS, [Entry("goose", "大 鹅", 1)])
    assert dictionary.choices("geese", "NNS") == ((("大", "鹅"), 1.0),)
    assert dictionary.choices("books", "NNS")[0] == (("书",), 0.5)
    assert dictionary.choices("qqq", "NN") == ()


def test_only_a_word_that_is_often_unlinked_may_vanish():
    dictionary = dictionary_of([(["the"], ["x"], [])] * 5 + [(["oboe"], ["x"], [])])
    assert dictionary.choices("the", "DT") == (((), 1.0),)
    assert dictionary.choices("oboe", "NN") == ()
