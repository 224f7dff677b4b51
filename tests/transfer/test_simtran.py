"""The worked examples of SimTran and of the pattern paper, rebuilt from their prose."""

import pytest

from ebmt_tsc.lexicon.dictionary import Choice
from ebmt_tsc.lexicon.profiles import make_profiles
from ebmt_tsc.lexicon.similarity import Similarity
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.result import Example
from ebmt_tsc.store.model import open_model
from ebmt_tsc.transfer.distance import Distance, LinThesaurus
from ebmt_tsc.transfer.gluing import Label, glue, label_nodes
from ebmt_tsc.transfer.graphs import NONE, Node, children_of
from ebmt_tsc.transfer.hierarchy import TypeHierarchy
from ebmt_tsc.transfer.mappings import structural_mappings
from ebmt_tsc.transfer.matching import RuleBase
from ebmt_tsc.transfer.notation import format_rule, parse_rule
from ebmt_tsc.transfer.patterns import find_patterns
from ebmt_tsc.transfer.selection import select_rules
from ebmt_tsc.transfer.surface import Linearizer

# Model-written codes in the manner of Bunrui Goi Hyou: near numbers are near in meaning.
CODES = {"kanzei": 0.37, "zeikin": 0.372, "saiban": 0.31, "mado": 0.60, "sutoobu": 0.66}
CODES |= {"buhin": 0.55, "kousui": 0.85, "hankati": 0.80, "kaaten": 0.78, "kabe": 0.61}
CODES |= {"watashi": 0.0, "seibutugaku": 0.9, "kagaku": 0.91}
WORDS = {"kanojo": "she", "me": "eyes", "kirei": "beautiful", "totemo": "very", "itsumo": "always"}
WORDS |= {"us": "US", "buhin": "parts", "kanzei": "duty", "kaaten": "curtains", "kabe": "wall"}
WORDS |= {"watashi": "I", "seibutugaku": "biology", "kagaku": "chemistry", "tishiki": "knowledge"}

LIN = LinThesaurus("en", Similarity(make_profiles(["cat"], "en"), Vocabulary(["cat"])))


class Codes:
    def knows(self, word, category):
        return word in CODES

    def similarity(self, word, other, category):
        return 1 - abs(CODES[word] - CODES[other])


def graph(text):
    """Parse one structure, by making it the matching graph of a rule that drops everything."""
    return parse_rule(text.replace("^", "*1") + " => _*1").matching


class System:
    def __init__(self, model, *rules):
        types = TypeHierarchy()
        types.add("yougen", ["keiyou", "doushi"])
        types.add("human", ["kanojo", "watashi"])
        self.rules, self.linearizer = (
            RuleBase(Distance(Codes(), types)),
            Linearizer(open_model(model), 4),
        )
        for line, text in enumerate(rules):
            self.rules.add(parse_rule(text), Example("rules", line, "", ""))

    def matches(self, given):
        return list(self.rules.matches(given, children_of(given)))

    def transfer(self, given):
        used = select_rules(given, self.matches(given))
        root = glue(used, given, lambda n: [Choice((WORDS.get(given[n].word, "?"),), 1.0)])
        return used, self.linearizer.sentences(root)[0].words

    def translate(self, text):
        return " ".join(
            w for _, wording in self.transfer(graph(text))[1] for w in wording.choice.words
        )


KNOW = "[wo _/yougen*1] sitteiru*2 => [subj I] know*2 [obj [mark that] _*1]"
HAVE = "[ga [no _{is=human}*1] me*2] kirei/keiyou*3 => [subj _*1] has*3u [obj [mod beautiful*3ld] eyes*2]"
VERY = "[mod totemo*1] _/keiyou*2 => [mod very*1] _*2"
EYES = "[wo [ga [no kanojo/meishi] me/meishi] [mod totemo/fukushi] kirei/keiyou] sitteiru/doushi^"


def test_she_has_very_beautiful_eyes(toy_model):
    system = System(toy_model, KNOW, HAVE, VERY)
    assert system.translate(EYES) == "I know that she has very beautiful eyes"
    used, _ = system.transfer(given := graph(EYES))
    kirei = [node.word for node in given].index("kirei")
    relabelled = {
        (match.origin.line, node.word)
        for match, labels in zip(used, label_nodes(used), strict=True)
        for node, label in zip(match.rule.construction, labels, strict=True)
        if label == Label(kirei, True)
    }
    assert relabelled == {(0, None), (1, "has")}  # the lower predicate of (b), and `have` in (c)


def test_a_rule_whose_pivot_has_no_mapping_is_not_proper(toy_model):
    loose = "[mod totemo] _/keiyou*2 => [mod most] _*2"
    deeper = "[mod [mod itsumo/fukushi] totemo/fukushi] kirei/keiyou^"
    default = "[mod _*1] _*2 => [mod _*1] _*2"
    assert (
        System(toy_model, default, loose).translate("[mod totemo] kirei/keiyou^")
        == "most beautiful"
    )
    assert System(toy_model, default, loose).translate(deeper) == "always very beautiful"


def test_the_more_similar_rule_wins_a_conflict(toy_model):
    rules = [
        "[wo kanzei*1] kakeru*2 => levy{tense=past}*2 [obj duty*1]",
        "[ni mado*1] kakeru*2 => hang{tense=present mood=plain}*2 [pp [case on] _*1]",
    ]
    for ordered in (rules, rules[::-1]):
        _, words = System(toy_model, *ordered).transfer(graph("[ni kabe] [wo kanzei] kakeru^"))
        verb, wording = words[0]
        assert (wording.choice.words, verb.features) == (
            ("levy",),
            {"tense": "past", "mood": "plain"},
        )


KAKERU = [
    "[ni _/meishi*1] [wo zeikin/meishi*2] kakeru/doushi*3 => impose*3 [obj tax*2] [pp [case on] _*1]",
    "[wo _/meishi*1] [ni saiban/meishi*2] kakeru/doushi*3 => take*3 [obj _*1] [pp [case to] court*2]",
    "[wo _/meishi*1] [ni mado/meishi*2] kakeru/doushi*3 => hang*3 [obj _*1] [pp [case in] window*2]",
    "[wo _/meishi*1] [ni sutoobu/meishi*2] kakeru/doushi*3 => put*3 [obj _*1] [pp [case on] stove*2]",
    "[ni hankati/meishi*1] [wo kousui/meishi*2] kakeru/doushi*3 => spray*3 [obj perfume*2] [pp [case on] handkerchief*1]",
    "[ga _/meishi*1] _/yougen*2 => [subj _*1] _*2",
]


def test_the_senses_of_kakeru(toy_model):
    system = System(toy_model, *KAKERU)
    given = "[ga us/meishi] [ni buhin/meishi] [wo kanzei/meishi] kakeru/doushi^"
    # `tax` is replaced by pre-lexicalisation; `parts` and `US` come by post-lexicalisation.
    assert system.translate(given) == "US impose duty on parts"
    used, _ = system.transfer(graph(given))
    assert [match.origin.line for match in used] == [0, 5]
    assert (
        system.translate("[wo kaaten/meishi] [ni kabe/meishi] kakeru/doushi^").split()[0] == "spray"
    )
    assert (
        System(toy_model, *KAKERU[:4]).translate(
            "[wo kaaten/meishi] [ni kabe/meishi] kakeru/doushi^"
        )
        == "hang curtains in wall"
    )


@pytest.mark.parametrize(
    ("wanted", "expected"),
    [
        (Node("dog", "NN", NONE, "", 0), 0),
        (Node("dog", "noun", NONE, "", 0, (("number", "one"),)), 0),
        (Node("dog", "verb", NONE, "", 0, (("number", "many"),)), 2 / 4),
        (Node(None, "nominal", NONE, "", 0), 2 * 0.5 / 3),
        (Node("qzx", "NN", NONE, "", 0), 2 * 0.5 / 3),
    ],
)
def test_node_distance_is_zero_for_consistent_features(wanted, expected):
    distance = Distance(LIN, TypeHierarchy())
    assert (
        distance.of_nodes(Node("dog", "NN", NONE, "", 0, (("number", "one"),)), wanted) == expected
    )


def test_lin_similarity_orders_the_semantic_distance():
    distance, words = Distance(LIN, TypeHierarchy()), ("dog", "cat", "theorem")
    dog, *others = (Node(word, "NN", NONE, "", 0) for word in words)
    near, far = (distance.of_words(dog, other) for other in others)
    assert 0 < near < 0.5 < far <= 1
    assert distance.of_graphs([dog, dog], [0, 1], others) == pytest.approx((near + far) / 3)


def pair(source, target, lexical):
    source, target = graph(source), graph(target)
    words = [node.word for node in target]
    images = [words.index(lexical[n.word]) if n.word in lexical else NONE for n in source]
    return structural_mappings(source, target, images)


def test_figure_3_on_long_hair():
    lexical = {"nagai": "long", "kanojo": "she", "kami": "hair"}
    rule = pair("[ha kanojo] [ga kami] nagai^", "[subj she] have^ [obj [mod long] hair]", lexical)
    assert format_rule(rule) == (
        "[ha kanojo*1] [ga kami*2] nagai*3 => [subj she*1] have*3u [obj [mod long*3ld] hair*2]"
    )


def test_little_knowledge_of_biology_is_learnt_from_one_correction(toy_model):
    system = System(
        toy_model,
        "[ha _/meishi*1] hinjyaku*2 => [subj _*1] is*2u [pred poor*2ld]",
        "[no watashi*1] _/meishi*2 => [poss my*1] _*2",
        "[no seibutugaku*1] tishiki*2 => knowledge*2 [pp [case of] biology*1]",
    )
    source = "[ha [no watashi/meishi] [no seibutugaku/meishi] tishiki/meishi] hinjyaku/keiyou^"
    assert system.translate(source) == "my knowledge of biology is poor"
    used, words = system.transfer(graph(source))
    produced = {node.source: wording.choice.words[0] for node, wording in words}
    lexical = {"watashi": "i", "seibutugaku": "biology", "tishiki": "knowledge"}
    correct = pair(
        source, "[subj I] have^ [obj [mod little] knowledge [pp [case of] biology]]", lexical
    )
    (pattern,) = find_patterns(used, [produced[n] for n in range(4)], correct)
    assert format_rule(pattern) == (
        "[ha [no watashi/meishi*1] tishiki/meishi*2] hinjyaku/keiyou*3"
        " => [subj i*1] have*3u [obj [mod little] knowledge*2]"
    )
    system.rules.add(pattern, Example("rules", 3, "", ""))
    assert system.translate(source) == "i have little knowledge of biology"
    assert (
        system.translate(source.replace("seibutugaku", "kagaku"))
        == "i have little knowledge of chemistry"
    )
    used, _ = system.transfer(graph(source))
    assert find_patterns(used, ["i", "biology", "knowledge", ""], correct) == []
