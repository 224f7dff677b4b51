import random
from pathlib import Path

import pytest

from ebmt_tsc.lexicon.profiles import make_profiles, profile
from ebmt_tsc.lexicon.similarity import Similarity
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lexicon.wordnet import load_wordnet

FLOOR = 0.01
DATABASE = Path("/usr/share/wordnet")


def similarities(word, tag, others):
    similarity = Similarity(make_profiles(others, "en"), Vocabulary(others))
    return similarity.to_every_word(word, tag).tolist()


def test_near_words_are_more_similar():
    same, plural, cat, car, the = similarities("dog", "NN", ["dog", "dogs", "cat", "car", "the"])
    assert same == plural == 1 > cat > car > the == pytest.approx(FLOOR)


@pytest.mark.parametrize(("word", "tag"), [("dog", "NN"), ("ran", "VBD"), ("book", "VB")])
def test_the_compiled_search_for_common_ancestors_misses_none(word, tag):
    others = ["cats", "book", "walked", "idea", "river", "reserve", "sprint", "of"]
    ours = profile(word, tag[0].lower())
    expected = [
        max(
            [1 if other == word else FLOOR]
            + [
                2 * shared / (own + ours[key][1])
                for key, (shared, own) in profile(other, "nv").items()
                if key in ours
            ]
        )
        for other in others
    ]
    assert similarities(word, tag, others) == pytest.approx(expected)


def test_a_word_outside_the_corpus_is_as_similar_as_one_inside():
    similarity = Similarity(make_profiles(["car"], "en"), Vocabulary(["car"]))
    others = ["car", "cat", "the"]
    found = [similarity.between("dog", "NN", other) for other in others]
    assert found == similarities("dog", "NN", others)


def test_words_without_a_common_concept_are_never_zero():
    assert similarities("of", "IN", ["of", "in"]) == pytest.approx([1, FLOOR])
    assert similarities("entity", "NN", ["goat", "ate", "qqq"]) == pytest.approx([FLOOR] * 3)
    assert similarities("restrain", "VB", ["inhibit"])[0] > 0.5  # these two form a cycle


@pytest.mark.parametrize(
    ("word", "pos", "lemma"),
    [
        ("geese", "n", "goose"),
        ("borrowed", "v", "borrow"),
        ("ate", "v", "eat"),
        ("tinier", "a", "tiny"),
    ],
)
def test_lemmas(word, pos, lemma):
    assert lemma in load_wordnet().lemmas(word, pos)


@pytest.mark.skipif(not DATABASE.is_dir(), reason="needs Debian's wordnet-base")
def test_the_table_agrees_with_nltk_on_the_same_counts():
    from ebmt_tsc.build.wordnet import concept_counts, open_wordnet

    wordnet = open_wordnet(DATABASE)
    counts = concept_counts(wordnet, DATABASE)
    for pos, tag, common in (("n", "NN", "book friends mice bus"), ("v", "VB", "got borrowed ran")):
        lemmas = sorted(w for w in wordnet.all_lemma_names(pos) if w.isalpha())
        words = common.split() + random.Random(0).sample(lemmas, 30)
        senses = [wordnet.synsets(word, pos) for word in words]
        for word, ours in zip(words, senses, strict=True):
            expected = [
                max(FLOOR, *(a.lin_similarity(b, counts) for a in ours for b in theirs))
                for theirs in senses
            ]
            assert similarities(word, tag, words) == pytest.approx(expected, abs=1e-5)
