import math

import pytest

from ebmt_tsc.evaluation.ablation import TABLE_2, format_ablation
from ebmt_tsc.evaluation.brackets import score_parses
from ebmt_tsc.evaluation.metrics import Scores, score
from ebmt_tsc.evaluation.nist import nist
from ebmt_tsc.formats.penn import parse_tree
from ebmt_tsc.text.lines import read_lines


def test_nist_with_a_pencil():
    # a: 1 bit; b: 2 bits; b after a: 1 bit; and the output is half the reference's length.
    penalty = 0.5 ** (math.log(0.5) ** 2 / math.log(1.5) ** 2)
    assert nist([list("ab")], [[list("abac")]]) == pytest.approx(((1 + 2) / 2 + 1) * penalty)


def test_nist_pools_its_references():
    assert nist([list("ad")], [[list("ab")], [list("cd")]]) == pytest.approx(2)


def test_an_empty_output_scores_zero():
    scores = score([""], [["山羊"]], "zh")
    assert (scores.nist, scores.bleu, scores.chrf) == (0, 0, 0)


@pytest.mark.parametrize("code", ["zh", "zh_CN", "ZH-Hans"])
def test_any_chinese_code_gets_the_chinese_tokeniser(code):
    assert "tok:zh" in score(["山羊"], [["山羊"]], code).signatures["bleu"]


@pytest.mark.parametrize(
    ("system", "more", "expected"),
    [
        ("travatar", [], (7.1424, 32.33, 27.22)),
        ("moses2", [], (6.9388, 30.46, 25.91)),
        ("thot", [], (6.4126, 25.57, 22.08)),
        ("fuzzy-match", [], (3.6108, 13.20, 12.59)),
        ("travatar", ["peers/moses2.zh"], (11.3987,)),
    ],
)
def test_known_values(shared_data, system, more, expected):
    names = [f"peers/{system}.zh", "test.zh", *more]
    output, *references = (read_lines(shared_data / "tatoeba-en-zh" / name) for name in names)
    s = score(output, references, "zh")
    assert (round(s.nist, 4), round(s.bleu, 2), round(s.chrf, 2))[: len(expected)] == expected


def test_bracket_f1_ignores_punctuation():
    gold = parse_tree("(S (NP (DT a) (NN b)) (VP (VB c)) (. .))")
    found = parse_tree("(S (DT a) (NP (JJ b)) (VP (VB c) (. .)))")
    result = score_parses([gold], [found])
    assert (result.tags, result.f1) == pytest.approx((75, 200 / 3))


def test_the_ablation_says_where_the_order_differs():
    rows = [Scores(variant.published_nist, 0, 0, {}) for variant in TABLE_2]
    assert list(format_ablation(rows))[6:] == ["The order by NIST is the paper's."]
    rows[0], rows[1] = rows[1], rows[0]
    assert list(format_ablation(rows))[6:] == [
        "The order differs: only the paper has Baseline above LM + BW."
    ]
