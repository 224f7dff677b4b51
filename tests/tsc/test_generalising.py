"""What the default preset makes of words and orders that no example has. All is model-written."""

import random
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import Translator
from ebmt_tsc.build.run import build
from ebmt_tsc.checks.invention import check_invention
from ebmt_tsc.checks.subject import Subject
from ebmt_tsc.checks.suite import Checks
from ebmt_tsc.config import Config, CorpusSettings
from ebmt_tsc.explaining.terminal import explanation_lines
from ebmt_tsc.lexicon.sentences import numbered
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.store.generalising.pair_model import pair_scores
from ebmt_tsc.store.generalising.tables import StandIns, generalisations_of
from ebmt_tsc.store.generalising.word_classes import induce_classes, look
from ebmt_tsc.store.model import open_model
from ebmt_tsc.text.writing import write_lines
from ebmt_tsc.tsc.chart.unparsed import cells_of
from tests import toy

VERBS = {"öffnen": "open", "streichen": "paint", "suchen": "find", "zählen": "count"}
NOUNS = {"Garten": "garden", "Zaun": "fence", "Fenster": "window", "Schrank": "cupboard"}


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    """From a language with no parser, whose verbs come last."""
    folder = tmp_path_factory.mktemp("german")
    pairs = [*VERBS.items(), *NOUNS.items(), ("Teppich", "carpet"), ("bitte", "please")]
    pairs += [(f"{n} {v}", f"{VERBS[v]} {NOUNS[n]}") for v, n in product(VERBS, NOUNS)]
    pairs += [(f"bitte {s}", f"please {t}") for s, t in pairs[-16::3]]
    for name, lines in zip(("de", "en"), zip(*pairs, strict=True), strict=True):
        write_lines(folder / name, lines)
    build(Config(folder / "m", "de", "en", CorpusSettings(folder / "de", folder / "en")), jobs=1)
    return folder / "m"


@pytest.mark.parametrize(
    ("word", "words", "reason"),
    [
        ("Schränke", "cupboard", "form of schrank"),
        ("Teppiche", "carpet", "form of teppich"),
        ("Gartenfenster", "garden window", "compound of garten + fenster"),
    ],
)
def test_an_unseen_form_is_translated_and_the_explanation_says_so(german, word, words, reason):
    result = Translator.load(german).translate(f"bitte {word} streichen")
    assert result.text.lower() == f"please paint {words}"
    (span,) = [span for span in result.spans if span.method == "inferred"]
    assert span.examples and span.fell_back
    assert any(line.endswith(reason) for line in explanation_lines(result))


def test_a_verb_moves_past_a_word_that_no_example_has(german):
    assert Translator.load(german).translate("bitte Xq suchen").text == "please find Xq"


def test_the_order_model_learns_which_words_change_places(german):
    model = open_model(german)
    tables, ids = generalisations_of(model), model.store.source_words.ids
    words = [ids["zaun"], ids["suchen"]]
    assert pair_scores(tables.swaps, words, tables.stand_ins.tags.of_word[words].tolist())[0] > 1


def test_words_that_keep_the_same_company_share_a_class_and_rare_ones_go_by_their_ending():
    rng, words = random.Random(0), Vocabulary()
    groups = [["la", "una"], ["casa", "mesa", "rosa"], ["cae", "sube", "gira"]]
    text = [list(map(rng.choice, groups)) for _ in range(60)]
    text += [["la", f"{letter}osa", "cae"] for letter in "fglpc"]
    classes = induce_classes(numbered(text, words.add), words.words, 4)
    found = [{classes.of_word[words.get(word)] for word in group} for group in groups]
    assert sorted(map(sorted, found)) == [[1], [2], [3]]
    assert {classes.of_new(look("blusa"))} == found[1]


@given(st.integers(1, 25), st.randoms(use_true_random=False))
def test_every_unparsed_cell_is_a_word_or_two_cells_joined(length, rng):
    weights = np.random.default_rng(length).normal(size=64).astype(np.float32)
    words, wanted = rng.choices(range(5), k=length), sorted(rng.sample(range(length + 1), 2))
    cells = {c[:2] for c in cells_of(StandIns(phrases=weights), words, words, [tuple(wanted)])}
    assert cells >= {(0, length), tuple(wanted), *pairwise(range(length + 1))}
    for a, b in cells:
        assert b == a + 1 or any({(a, n), (n, b)} <= cells for n in range(a, b))


@pytest.fixture(scope="module")
def careless(tmp_path_factory):
    """One example of `new` leaves it out, and the only one of `blank` adds a word."""
    examples = [(f"(X (JJ new) (NN {s}))", f"neu {t}", "0-0 1-1") for t, s in NOUNS.items()]
    examples += [(f"(X (DT the) (NN {s}))", f"der {t}", "1-1") for t, s in NOUNS.items()]
    examples += [("(X (JJ new) (NN shed))", "Schuppen", "1-0")]
    examples += [("(X (JJ blank) (NN wall))", "neu leer Wand", "0-1 1-2")]
    return toy.build_model(tmp_path_factory.mktemp("careless"), examples)


def test_an_unlinked_word_costs_more_the_more_seldom_it_is_unlinked(careless):
    tables, store = generalisations_of(careless), careless.store
    the, new = (tables.source_scores[store.source.start[example]] for example in (4, 8))
    der, neu = (tables.target_scores[store.target.start[example]] for example in (4, 9))
    assert max(new, neu) < -3 and min(the, der) > -1


def test_one_careless_example_neither_drops_nor_invents_a_word(careless):
    translator = Translator.load(careless.folder)

    def translated(tree):
        return translator.translate(tree, input_format="trees").text.lower()

    assert "neu schuppen" in translated("(X (X Q) (X R) (X S) (X (JJ new) (NN shed)))")
    assert "neu" not in translated("(X (X Q) (X R) (X S) (X (JJ blank) (NN wall)))")


@pytest.mark.parametrize(
    ("source", "added", "warned"), [("wall", "neu", 1), ("wall", "der", 0), ("new wall", "neu", 0)]
)
def test_the_check_for_an_invented_word(careless, source, added, warned):
    subject = Subject(source, source.split(), f"{added} Wand", unlinked=(), unsourced=[added])
    assert len(Checks(careless).run([check_invention], subject)) == warned
