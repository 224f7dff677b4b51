import json

import pytest
from hypothesis import given, settings

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.formats.penn import format_tree, parse_tree
from ebmt_tsc.syntax.tree import MAX_DEPTH
from ebmt_tsc.transfer.decoder import TransferDecoder
from tests import toy


def test_a_new_sentence_with_the_rule_behind_each_word(built_farm):
    translator = Translator.load(built_farm, engine="transfer")
    result = translator.translate("My aunt borrowed a goat from the beekeeper.")
    assert result.text == "我姑姑向养蜂人借了一只山羊。"
    for word in result.words:
        step, span = result.steps[word.step], result.spans[word.step]
        assert set(word.sources) <= set(step.matched)
        assert span.examples
    assert any("borrowed/VBD" in step.rule for step in result.steps)


def test_a_treelet_with_a_word_matched_by_its_tag_is_one_rule(toy_model):
    tree = toy.MARY[0].replace("book", "boat")
    result = Translator.load(toy_model, engine="transfer").translate(tree, input_format="trees")
    largest = max(result.steps[1:], key=lambda step: len(step.matched))
    assert (len(largest.matched), "book/NN" in largest.rule) == (8, True)
    assert ("船" in result.text, "书" in result.text) == (True, False)


def test_the_occurrences_outvote_one_with_a_rare_order(tmp_path):
    tree = "(NP (JJ old) (NN goat))"
    examples = [(tree, "山羊 老", "0-1 1-0")] + [(tree, "老 山羊", "0-0 1-1")] * 3
    decoder = TransferDecoder(toy.build_model(tmp_path, examples))
    (match,) = decoder.transfer(parse_tree(tree)).matches
    assert match.origin > 0


def test_a_list_keeps_its_order_though_modifiers_move(tmp_path):
    modified = "(NP (NP (NN fair)) (NP (NN today)))", "今天 集市", "0-1 1-0"
    listed = "(NP (NN goat) (CC and) (NN honey))", "山羊 和 蜂蜜", "0-0 1-1 2-2"
    folder = toy.build_model(tmp_path, [*[modified] * 5, listed]).folder
    translator = Translator.load(folder, engine="transfer")
    for tree, text in [
        ("(NP (NP (NN honey)) (NP (NN today)))", "今天蜂蜜"),
        ("(NP (NP (NN honey)) (CC and) (NP (NN goat)))", "蜂蜜和山羊"),
    ]:
        assert translator.translate(tree, input_format="trees").text == text


def test_every_line_gets_a_translation(toy_model):
    translator = Translator.load(toy_model, engine="transfer")
    lines = [
        "",
        "goat",
        "Ito",
        "(((",
        "Lena painted %d boats <b>today</b>.",
        ", ".join(["goat"] * 40),
    ]
    results = [result.text for result in translator.translate_all(lines)]
    assert results[:4] == ["", "山羊", "Ito", "((("]
    assert ("%d" in results[4], "<b>today</b>" in results[4], results[5].count("山羊")) == (
        True,
        True,
        40,
    )
    for tree, count in [
        ("(NP" + " (NN goat)" * 1000 + ")", 1000),
        ("(VP (VB goat) " * (MAX_DEPTH - 1) + ")" * (MAX_DEPTH - 1), MAX_DEPTH - 1),
    ]:
        assert translator.translate(tree, input_format="trees").text.count("山羊") == count


@settings(max_examples=40)
@given(case=toy.corpus_and_input())
def test_any_corpus_translates_and_learns(tmp_path, case):
    examples, tree = case
    (tmp_path / "model" / "learnt.sqlite").unlink(missing_ok=True)
    translator = Translator.load(toy.build_model(tmp_path, examples).folder, engine="transfer")
    translator.learn(examples[0][0], "z u x", input_format="trees")
    results = translator.alternatives(format_tree(tree), 3, input_format="trees")
    assert results[0].text
    assert len({result.text for result in results}) == len(results)
    assert sorted(i for span in results[0].spans for i in span.covered) == list(
        range(len(tree.words()))
    )


def test_a_users_rules(cli, built_farm, tmp_path):
    (rules := tmp_path / "my.rules").write_text(
        "type sweet: honey jam\nzither*1 => 古筝*1\n"
        "[NP _*1] like/verb*2 [NP _{is=sweet}*3]\n  => [NP _*1] 嗜*2 [NP _*3] [end 如命]\n",
        encoding="utf-8",
    )
    options = "--model", built_farm, "--engine", "transfer", "--rules", rules
    printed = cli("decode", *options, stdin="Lena likes honey.\nLena likes zithers.\n").stdout
    assert printed == "莉娜嗜蜂蜜如命。\n莉娜喜欢古筝。\n"
    assert "from my.rules:3" in cli("explain", "Lena likes honey.", *options).stdout
    rules.write_text("[NP _*1] like/vreb*2 => [NP _*1] x*2")
    assert "my.rules, line 1: 'vreb' is neither a type" in cli("decode", *options, stdin="").stderr
    with pytest.raises(EbmtError, match="add --engine transfer"):
        Translator.load(built_farm, rules=rules)


def test_learning_stores_and_prints_only_the_new_patterns(cli, farm_model):
    options = "--model", farm_model, "--engine", "transfer"
    printed = cli("learn", "My aunt repaired the fence.", "我姑姑把篱笆修好了。", *options).stdout
    (pattern,) = printed.splitlines()[1:]
    assert ("把" in pattern, "repaired/VBD" in pattern, "my/" in pattern) == (True, True, False)
    lines = "The miller repaired the bucket.\nThe miller sold the bucket.\n"
    repaired, sold = map(
        json.loads, cli("decode", *options, "--json", stdin=lines).stdout.splitlines()
    )
    assert (repaired["text"], "把" in sold["text"]) == ("磨坊主把水桶修好了。", False)
    assert "correction" in [span["method"] for span in repaired["spans"]]
    translator = Translator.load(farm_model, engine="transfer")
    assert (
        translator.learn(
            "Lena sold a ladder.", translator.translate("Lena sold a ladder.").text
        ).learnt
        == ()
    )
    translator.remove_correction(1)
    assert "把" not in translator.translate("The miller repaired the bucket.").text


def conllu(*sentences):
    rows = [
        [
            f"{n}\t{w}\t_\t{tag}\t_\t_\t{head}\t{arc}\t_\t_"
            for n, (w, tag, head, arc) in enumerate(map(str.split, s.split(",")), 1)
        ]
        for s in sentences
    ]
    return "".join("\n".join(sentence) + "\n\n" for sentence in rows)


def test_target_trees_give_upward_and_downward_mappings(cli, tmp_path):
    """In `Lena swims gladly` the adverb hangs from the verb; in the target it governs the verb."""
    files = {
        "en": "Lena swims gladly\nIto sings\nIto runs far",
        "zh": "莉娜喜欢游泳\n伊藤唱歌\n伊藤跑得远",
        "align": "0-0 1-2 2-1\n0-0 1-1\n0-0 1-1 2-3",
        "en.conllu": conllu(
            "Lena PROPN 2 nsubj,swims VERB 0 root,gladly ADV 2 advmod",
            "Ito PROPN 2 nsubj,sings VERB 0 root",
            "Ito PROPN 2 nsubj,runs VERB 0 root,far ADV 2 advmod",
        ),
        "zh.conllu": conllu(
            "莉娜 PROPN 2 nsubj,喜欢 VERB 0 root,游泳 VERB 2 xcomp",
            "伊藤 PROPN 2 nsubj,唱歌 VERB 0 root",
            "伊藤 PROPN 2 nsubj,跑 VERB 0 root,得 PART 4 mark,远 ADJ 2 xcomp",
        ),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    command = ["build", tmp_path / "en", tmp_path / "zh", "--model", tmp_path / "model"]
    command += ["--source-lang=en", "--target-lang=zh", "--alignments", tmp_path / "align"]
    command += ["--trees", tmp_path / "en.conllu", "--target-trees"]
    assert "en.conllu, line 1: the leaves" in cli(*command, tmp_path / "en.conllu", status=1).output
    cli(*command, tmp_path / "zh.conllu")
    translator = Translator.load(tmp_path / "model", engine="transfer")
    result = translator.translate(
        conllu("sings VERB 0 root,gladly ADV 1 advmod"), input_format="conllu"
    )
    assert result.text == "喜欢唱歌"
    assert any("u " in step.rule and "ld" in step.rule for step in result.steps)
    result = translator.translate(
        conllu("Lena PROPN 2 nsubj,sings VERB 0 root,far ADV 2 advmod"), input_format="conllu"
    )
    assert result.text == "莉娜唱歌得远"
