"""The compiled search against a slow list of everything that it could say."""

from dataclasses import replace
from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.config import ParserSettings
from ebmt_tsc.formats.penn import parse_tree
from ebmt_tsc.lm.kneser_ney import estimate
from ebmt_tsc.lm.table import make_table
from ebmt_tsc.store.generalising.tables import GENERALISATIONS, generalise
from ebmt_tsc.store.manifest import TextSettings
from ebmt_tsc.store.model import Model
from ebmt_tsc.store.target_models import Tables, make_target_models
from ebmt_tsc.syntax.heads import head_child
from ebmt_tsc.tsc.chart.decoder import ChartDecoder
from ebmt_tsc.tsc.chart.limits import Effort
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS, WEIGHTS_FILE, load_weights, save_weights
from tests import toy


def model_of(examples, order=3):
    store = toy.store_of(examples)
    table = make_table(estimate([target.split() for _, target, _ in examples], order))
    store = replace(store, models=make_target_models(Tables(table, table), store.target_words))
    return Model(None, TextSettings(("en", "zh"), True, False, ParserSettings()), store, None)


def generalised(model):
    _, tables = generalise(model.store, "en", "zh")

    class WithTables(Model):
        def has(self, name):
            return name == GENERALISATIONS

        def part(self, kind, name):
            return tables

    return WithTables(None, model.text, model.store, None)


def spans_of(tree, start=0):
    """Return the label of each constituent and each run of siblings, by span."""
    found, bounds = {}, [start]
    for child in tree.children:
        found |= spans_of(child, bounds[-1])
        bounds.append(bounds[-1] + len(child.leaves()))
    head = tree.children and head_child(tree.category, tuple(c.category for c in tree.children))
    for a, b in combinations(range(len(bounds)), 2):
        if b - a > 1:
            found[bounds[a], bounds[b]] = (tree.category, a <= head < b)
    if tree.category != "ROOT":
        found[start, start + len(tree.leaves())] = tree.category
    return found


def frontiers(words, first, end, spans):
    """Yield each way to cut up to two `spans` out of a span, as (symbols, gaps)."""
    inside = [(a, b) for a, b in sorted(spans) if first <= a and b <= end and b - a < end - first]
    for gaps in [(), *combinations(inside, 1), *combinations(inside, 2)]:
        if len(gaps) < 2 or gaps[0][1] <= gaps[1][0]:
            symbols = list(words[first:end])
            for a, b in reversed(gaps):
                symbols[a - first : b - first] = [None]
            yield tuple(symbols), gaps


def key_of(symbols, gaps, labels):
    return symbols if any(symbols) else tuple(labels[gap] for gap in gaps)


def tscs_of(tree, target, links):
    """Yield (pattern, its target strings) for each match in one example; gap n is the number n."""
    words, labels, linked = tree.words(), spans_of(tree), {j for _, j in links}

    def image(first, end):
        own = [j for i, j in links if first <= i < end]
        if own and sum(min(own) <= j <= max(own) for _, j in links) == len(own):
            return min(own), max(own) + 1
        return None

    usable = [span for span in labels if image(*span)]
    for first, end in combinations(range(len(words) + 1), 2):
        if end == first + 1 and all(i != first for i, _ in links):
            yield (words[first],), [()]
        for symbols, gaps in frontiers(words, first, end, usable) if image(first, end) else ():
            if None in (symbols[0], symbols[-1]) and (first, end) not in labels:
                continue
            low, high = image(first, end)
            lows = [n for n in range(max(0, low - 2), low + 1) if linked.isdisjoint(range(n, low))]
            highs = [
                n
                for n in range(high, min(len(target), high + 2) + 1)
                if linked.isdisjoint(range(high, n))
            ]
            strings = []
            for a, b in product(lows, highs):
                string = target[a:b]
                for (x, y), n in sorted(((image(*g), n) for n, g in enumerate(gaps)), reverse=True):
                    string[x - a : y - a] = [n]
                strings.append(tuple(string))
            yield key_of(symbols, gaps, labels), strings


def all_translations(model, examples, tree):
    words, labels = tree.words(), spans_of(tree)
    matches = [match for example in toy.parsed(examples) for match in tscs_of(*example)]

    @cache
    def of_cell(first, end):
        found = set()
        for symbols, gaps in frontiers(words, first, end, labels):
            if any(symbols) and len(gaps) == 2 and gaps[1][1] - gaps[0][0] == 2:
                continue  # two adjacent words may not both match by their tags
            own = [strings for key, strings in matches if key == key_of(symbols, gaps, labels)]
            strings = {
                s for some in own for s in some if s or (own.count([()]) > 2 and len(words) > 1)
            }
            if not any(symbols):
                strings.add((0, 1))
            if end == first + 1 and (len(own) < 3 or not strings):
                strings |= {
                    c.words for c in model.dictionary().choices(words[first], "NN") if c.words
                }
                strings = strings or {symbols}
            for string, fillers in product(strings, product(*(of_cell(*gap) for gap in gaps))):
                found.add(sum((fillers[s] if s in (0, 1) else (s,) for s in string), ()))
        return found

    return of_cell(0, len(words))


@settings(max_examples=150)
@given(toy.corpus_and_input(leaves=4))
def test_a_wide_beam_finds_every_translation_once(case):
    examples, tree = case
    model = model_of(examples)
    expected = all_translations(model, examples, tree)
    assume(len(expected) < 300)
    found = [
        tuple(words)
        for words, _ in ChartDecoder(model, Effort.of(10_000), DEFAULT_WEIGHTS).finalists(tree)
    ]
    assert sorted(found) == sorted(expected)


@given(toy.corpus_and_input(), st.integers(2, 6), st.sampled_from([1, 4, 30]))
def test_a_score_is_the_weighted_sum_of_features_computed_afresh(case, order, beam):
    """The language model feature comes from the whole string, so this checks the states."""
    examples, tree = case
    decoder = ChartDecoder(generalised(model_of(examples, order)), Effort.of(beam), DEFAULT_WEIGHTS)
    weights = list(DEFAULT_WEIGHTS.values())
    expected = [np.dot(features, weights) for _, features in decoder.finalists(tree)]
    assert [score for score, _ in decoder.decode(tree, 1000)] == pytest.approx(expected, abs=1e-3)


@given(toy.corpus_and_input(), toy.trees())
def test_earlier_sentences_leave_no_trace(case, earlier):
    examples, tree = case
    fresh, used = (
        ChartDecoder(model_of(examples * 9), Effort.of(2), DEFAULT_WEIGHTS) for _ in range(2)
    )
    used.decode(earlier)
    assert used.decode(tree, 5) == fresh.decode(tree, 5)


def test_the_features_stand_under_their_names():
    decoder = ChartDecoder(model_of(toy.EXAMPLES[1:2]), Effort.of(4), DEFAULT_WEIGHTS)
    finalists = decoder.finalists(parse_tree("(X (NN boat) (NNS boats) (NN GPS))"))
    features = dict(
        zip(DEFAULT_WEIGHTS, {"".join(w): f for w, f in finalists}["条船船GPS"], strict=True)
    )
    counts = {"words": 3, "boundary_words": 1, "tscs": 1, "joins": 2, "dictionary": 1, "copies": 1}
    counts |= {"inferred": 1, "final_words": 4}
    assert {name: features[name] for name in counts} == counts


def test_an_examples_own_sentence_picks_the_sense(tmp_path):
    """Both senses are equally frequent, and no word beside them tells them apart."""
    tree = "(S (NN {}) (X then) (NN bank) (X now))"
    examples = [
        (tree.format("river"), "河 然后 河岸 现在", "0-0 1-1 2-2 3-3"),
        (tree.format("money"), "钱 然后 银行 现在", "0-0 1-1 2-2 3-3"),
    ]
    translator = Translator.load(toy.build_model(tmp_path, examples).folder)
    for clue, sense in (("river", "河岸"), ("money", "银行")):
        text = f"(S (NN bank) (X A) (X B) (X C) (NN {clue}))"
        assert translator.translate(text, input_format="trees").text.startswith(sense)


def test_a_stored_sentence_gets_its_most_frequent_translation(tmp_path):
    targets = {
        "(NN us)": ["咱们", "我们", "我们"],
        "(NN US)": ["美国"],
        "(X (X tell) (NN us))": ["说"] * 4,
    }
    examples = [(tree, target, "0-0") for tree, some in targets.items() for target in some]
    translator = Translator.load(toy.build_model(tmp_path, examples, ["咱们"] * 50).folder)
    results = [
        translator.translate(f"(X {word})", input_format="trees") for word in ("us", "US", "Us")
    ]
    assert [(r.text, r.examples[0].line) for r in results] == [
        ("我们", 2),
        ("美国", 4),
        ("我们", 2),
    ]
    assert results[0].steps[0].method == "memory"


@pytest.mark.parametrize("text", ["{", "[]", '{"fluency": 1}', '{"words": "1"}', '{"words": NaN}'])
def test_bad_weights_are_refused(tmp_path, text):
    (tmp_path / WEIGHTS_FILE).write_text(text)
    with pytest.raises(EbmtError, match=r"weights.json: .*delete it"):
        load_weights(replace(model_of(toy.EXAMPLES), folder=tmp_path))


def test_weights_of_the_first_release_get_no_later_feature(tmp_path):
    """They are those that a model without the later tables has, and they outlast its rebuild."""
    old = replace(model_of(toy.EXAMPLES), folder=tmp_path)
    first = {name: w for name, w in load_weights(old).items() if w or name == "like_sentence"}
    assert (len(first), first["forward"]) == (34, 0.63)
    rebuilt = replace(old, parts=frozenset([GENERALISATIONS]))
    assert load_weights(rebuilt)["swaps"] == DEFAULT_WEIGHTS["swaps"] != 0
    save_weights(tmp_path, first | {"words": 7})
    assert load_weights(rebuilt) == dict.fromkeys(DEFAULT_WEIGHTS, 0) | first | {"words": 7}


@given(toy.corpus_and_input())
def test_more_alternatives_than_finalists_come_after_them(case):
    examples, tree = case
    decoder = ChartDecoder(model_of(examples), replace(Effort.of(8), finalists=2), DEFAULT_WEIGHTS)
    few, many = ([(s, d.words()) for s, d in decoder.decode(tree, n)] for n in (2, 99))
    assert many[: len(few)] == few and many == sorted(many, key=lambda entry: -entry[0])
    wide = ChartDecoder(model_of(examples), replace(Effort.of(8), finalists=24), DEFAULT_WEIGHTS)
    assert len({tuple(words) for _, words in many}) == len(many) == len(wide.decode(tree, 99))
