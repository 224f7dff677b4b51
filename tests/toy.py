"""Tiny corpora as (tree, target, links). MARY is the TSC paper's; the rest is model-written."""

from hypothesis import strategies as st

from ebmt_tsc.build.run import build
from ebmt_tsc.config import Config, CorpusSettings, LmSettings
from ebmt_tsc.formats.links import format_pharaoh, parse_pharaoh
from ebmt_tsc.formats.penn import as_forests, format_tree, parse_trees
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lexicon.word_table import word_table
from ebmt_tsc.lm.kneser_ney import estimate
from ebmt_tsc.lm.table import make_table
from ebmt_tsc.result import Example
from ebmt_tsc.store.examples import AlignedCorpus, make_store
from ebmt_tsc.store.model import open_model
from ebmt_tsc.store.nodes import flatten
from ebmt_tsc.store.target_models import Tables
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.writing import write_lines

MARY = (
    "(S (NP (NNP Mary)) (VP (VBD borrowed) (NP (DT a) (NN book))"
    " (PP (IN from) (NP (PRP$ her) (NN friend)))) (. .))",
    "玛丽 从 她 朋友 那里 借 了 一 本 书 。",
    "0-0 1-5 2-7 3-9 4-1 5-2 6-3 7-10",
)
EXAMPLES = [
    MARY,
    (
        "(S (NP (NNP Lena)) (VP (VBD painted) (NP (DT a) (NN boat))) (. .))",
        "莉娜 画 了 一 条 船 。",
        "0-0 1-1 2-3 3-5 4-6",
    ),
    (
        "(S (NP (PRP$ My) (NN uncle)) (VP (VBZ likes) (NP (NN ginger))) (. .))",
        "我 叔叔 喜欢 生姜 。",
        "0-0 1-1 2-2 3-3 4-4",
    ),
    (
        "(S (NP (NNP Lena)) (VP (VBZ likes) (NP (PRP$ her) (NN goat))) (. .))",
        "莉娜 喜欢 她 的 山羊 。",
        "0-0 1-1 2-2 3-4 4-5",
    ),
]


def forest(text):
    """Return the tree of one or more parses."""
    return next(as_forests(parse_trees([text], "toy"), "toy"))[1]


def write_corpus(folder, examples):
    """Write source, target, trees and links; return their paths."""
    trees, targets, links = zip(*examples, strict=True)
    sources = [" ".join(forest(tree).words()) for tree in trees]
    paths = [folder / name for name in ("toy.en", "toy.zh", "toy.trees", "toy.align")]
    for path, lines in zip(paths, (sources, targets, trees, links), strict=True):
        write_lines(path, lines)
    return paths


def build_model(folder, examples, lm_text=(), dictionary=None, lm_file=None):
    """Build and open a model, by the real stages."""
    source, target, trees, links = write_corpus(folder, examples)
    write_lines(folder / "more.zh", lm_text)
    if dictionary:
        write_lines(folder / "dictionary.tsv", dictionary)
    listed = dictionary and folder / "dictionary.tsv"
    corpus = CorpusSettings(source, target, None, True, trees, links, listed)
    lm = LmSettings(text=(folder / "more.zh",), file=lm_file)
    build(Config(folder / "model", "en", "zh", corpus, lm=lm), jobs=1)
    return open_model(folder / "model")


def parsed(examples):
    """Return each example as a tree, a list of words and a list of links."""
    return [(forest(t), s.split(), parse_pharaoh(a, "links", 1)) for t, s, a in examples]


def store_of(examples):
    """Return a store in memory."""
    trees, targets, links = zip(*parsed(examples), strict=True)
    sources = [[word.lower() for word in tree.words()] for tree in trees]
    origins = [Example("toy", n, "", "") for n in range(len(trees))]
    pairs = Packed(sources), Packed(targets), Packed(links)
    corpus = AlignedCorpus(origins, *pairs, [flatten(trees)])
    table = make_table(estimate(targets, 3))
    rows = word_table(*pairs)
    return make_store(corpus, rows, Tables(table, table), "en")


def trees(words=("dog", "cat", "car"), tags=("NN",), categories=("A", "B"), leaves=6):
    """Random trees over so few labels that they often share treelets."""
    leaf = st.tuples(st.sampled_from(tags), st.sampled_from(words)).map(lambda x: Tree(*x))

    def branch(below):
        children = st.lists(below, min_size=1, max_size=3).map(tuple)
        return st.tuples(st.sampled_from(categories), st.just(""), children).map(lambda x: Tree(*x))

    return st.recursive(leaf, branch, max_leaves=leaves).map(lambda t: Tree("ROOT", "", (t,)))


@st.composite
def examples(draw, tree=None):
    """A random example whose links are mostly, but not always, one to one."""
    tree = tree or draw(trees())
    size = len(tree.leaves())
    target = draw(st.lists(st.sampled_from("xyz"), min_size=size, max_size=size + 2))
    order = draw(st.just(range(len(target))) | st.permutations(range(len(target))))
    links = set(zip(range(size), order, strict=False))
    link = st.tuples(st.integers(0, size - 1), st.integers(0, len(target) - 1))
    links ^= draw(st.sets(link, max_size=2))
    return format_tree(tree), " ".join(target), format_pharaoh(sorted(links))


@st.composite
def corpus_and_input(draw, leaves=6):
    """Some examples and an input, with the shapes of two trees and words of their own."""
    shapes = [draw(trees(leaves=leaves)), draw(trees(leaves=leaves))]

    def reworded(node):
        if node.children:
            return Tree(node.category, "", tuple(map(reworded, node.children)))
        return Tree("NN", draw(st.sampled_from([node.headword] * 3 + ["dog", "cat", "car"])))

    count = draw(st.integers(1, 5))
    corpus = [draw(examples(reworded(draw(st.sampled_from(shapes))))) for _ in range(count)]
    return corpus, reworded(shapes[0])
