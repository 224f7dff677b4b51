"""Stems, compounds and what is inferred from them. The words are model-written."""

from collections import Counter

import pytest

from ebmt_tsc.lexicon.aligner import align
from ebmt_tsc.lexicon.compounds import compound_parts
from ebmt_tsc.lexicon.dictionary import Dictionary, make_word_rows
from ebmt_tsc.lexicon.inference import Inference, bases_in
from ebmt_tsc.lexicon.pieces import align_by_pieces, pieces_of
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lexicon.word_table import Row


def guesses(language, known, word):
    sources, targets = Vocabulary(), Vocabulary()
    rows = make_word_rows([Row(s, t, 1.0, 1) for s, t in known.items()], sources, targets)
    dictionary = Dictionary(rows, sources, targets, language)
    inference = Inference(dictionary, sources.words, lambda key: int(key in known), language)
    return inference.guesses(word, word.lower(), "")


@pytest.mark.parametrize(
    ("language", "base", "form"),
    [
        ("en", "goose", "geese"),
        ("en", "connected", "connecting"),
        ("de", "häuser", "Hauses"),
        ("ru", "ошибка", "ошибками"),
        ("tr", "dosya", "dosyalardan"),
        ("fi", "talo", "talossa"),
        ("hi", "किताब", "किताबें"),
        ("uk", "помилка", "помилками"),
        ("ko", "파일을", "파일에서"),
        ("xx", "lumo", "lumoj"),
    ],
)
def test_an_unseen_form_takes_its_relatives_translation(language, base, form):
    (guess,) = guesses(language, {base: "right", "other": "wrong"}, form)
    assert (guess.words, guess.reason()) == (("right",), f"form of {base}")


@pytest.mark.parametrize("word", ["Gartenzaun", "Gartenzaunes", "Garten-Zaun", "Gartenszaun"])
def test_an_unseen_compound_takes_its_parts_translations(word):
    (guess,) = guesses("de", {"garten": "garden", "zaun": "fence"}, word)
    assert guess.words == ("garden", "fence")
    assert bases_in(guess.reason()) == ["garten", "zaun"]


@pytest.mark.parametrize("word", ["TileSets", "tileset2", "carpet", "cart", "tilexyzw", "-", "x"])
def test_names_and_unrelated_words_are_not_guessed_at(word):
    assert guesses("en", dict.fromkeys(["tileset", "tile", "car", "pet"], "x"), word) == []


def test_a_compound_that_is_commoner_than_its_parts_stays_whole():
    counts = Counter(hand=2, schuh=2, handschuh=9, haus=30, hausschuh=1)
    assert compound_parts("handschuh", counts.__getitem__) == ["handschuh"]
    assert compound_parts("hausschuh", counts.__getitem__) == ["haus", "schuh"]


def test_every_word_has_a_piece():
    words = ["-", "a-", "/", "İ", "\x1avalue", "文件", "a_b", "'s", "s"]
    assert all(own and all(own) for own in pieces_of(Counter(words), "tr").values())


def test_forms_and_compounds_that_occur_once_are_linked_by_their_stems():
    words = {"garden": "Garten", "fence": "Zaun", "horse": "Pferd", "field": "Wiese"}
    pairs = [([s], [t]) for s, t in words.items()] * 8
    pairs += [(["fences", "horses"], ["Pferde", "Zäune"])]
    pairs += [(["fields", "garden", "fence"], ["Gartenzaun", "Wiesen"])]
    sources, targets = zip(*pairs, strict=True)
    right = [[(0, 1), (1, 0)], [(0, 1), (1, 0), (2, 0)]]
    assert list(align_by_pieces(sources, targets, ("en", "de"), 1))[-2:] == right
    assert list(align(sources, targets, 1))[-2:] != right


def test_a_noun_that_only_ends_compounds_is_a_piece_too():
    counts = {"Garten": 5, "Winter": 4, "Gartenschere": 1, "Winterschere": 1, "Gartenpforte": 1}
    pieces = pieces_of(counts, "de")
    assert [len(pieces[word]) for word in ("Gartenschere", "Gartenpforte")] == [2, 1]


def test_an_unseen_contraction_takes_the_full_words_translation():
    (guess,) = guesses("en", {"are": "sind", "re": "neu"}, "'re")
    assert (guess.words, guess.reason()) == (("sind",), "form of are")
