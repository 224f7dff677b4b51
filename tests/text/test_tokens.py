import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.sentences import MAX_SENTENCE_WORDS, split_sentences
from ebmt_tsc.text.token_spans import for_terminal
from ebmt_tsc.text.tokenise import split_tokens, tokenise


@pytest.mark.parametrize(
    ("language", "text", "tokens"),
    [
        ("en", "Dr. Ames can't pay $3.50, sadly.", "Dr. Ames ca n't pay $ 3.50 , sadly ."),
        ("en", 'A well-fed goat (mine) said "no".', 'A well - fed goat ( mine ) said " no " .'),
        ("en", "It rained. We left!", "It rained . We left !"),
        ("en", "See https://a.example/x-y now.", "See https://a.example/x-y now ."),
        ("zh", "老师用Visual Basic写了3个程序。", "老师 用 Visual Basic 写 了 3 个 程序 。"),
        ("zh", "打开Déjà Vu的文件", "打开 Déjà Vu 的 文件"),
        ("de", "Öl kostet 3,50 Euro, oder?", "Öl kostet 3,50 Euro , oder ?"),
        ("ja", "山羊が3匹。", "山羊 が 3 匹 。"),
    ],
)
def test_tokenising_and_back(language, text, tokens):
    assert tokenise(text, language) == tokens.split()
    assert detokenise(tokens.split(), language) == text


def test_typography_does_not_change_the_words():
    assert tokenise("“Lena’s\u00a0 cafe\u0301”", "en") == ['"', "Lena", "'s", "café", '"']


def test_known_chunks_stay_whole():
    assert tokenise("can 't go?", "en", keep={"'t"}) == ["can", "'t", "go", "?"]


def test_only_ascii_space_separates_given_tokens():
    assert split_tokens(" 10\u00a0km\tx\u2028y ") == ["10\u00a0km", "x\u2028y"]


@given(st.text("ab1.,'-|<()[]{}%`/@:&;😀山 ", max_size=30), st.sampled_from(["en", "zh", "de"]))
def test_no_character_is_lost(text, language):
    assert "".join(tokenise(text, language)).replace(" ", "") == text.replace(" ", "")


def test_sentences_keep_their_closing_quotes():
    words = tokenise('"Stop!" she said. "Why?" Nobody knew.', "en")
    assert [" ".join(s) for s in split_sentences(words)] == [
        '" Stop ! " she said .',
        '" Why ? "',
        "Nobody knew .",
    ]


@given(st.lists(st.sampled_from(["a", "B", ",", ".", '"']), max_size=8), st.integers(1, 90))
def test_sentences_are_bounded_and_lose_nothing(words, repeats):
    sentences = split_sentences(words * repeats)
    assert [word for sentence in sentences for word in sentence] == words * repeats
    assert all(0 < len(sentence) <= MAX_SENTENCE_WORDS for sentence in sentences)


def test_a_terminal_gets_joiners_but_nothing_that_steers():
    assert for_terminal("a\u200cb\u200dc\x1b[2J\u202ed") == "a\u200cb\u200dc [2J d"
