import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.formats.conllu import read_conllu
from ebmt_tsc.formats.penn import format_tree, parse_tree
from ebmt_tsc.syntax.dependencies import governors
from ebmt_tsc.text.writing import write_lines


def block(*rows):
    fields = (row.split() for row in rows)
    return [
        "# a comment",
        *(f"{n}\t{w}\t_\t{t}\t_\t_\t{h}\t{r}\t_\t_" for n, w, t, h, r in fields),
        "",
    ]


GOATS = block(
    "1 lait NOUN 0 root",
    "2-3 du _ _ _",
    "2 de ADP 4 case",
    "3 le DET 4 det",
    "4 bouc NOUN 1 nmod:x",
)


def test_dependencies_become_headed_constituents():
    (sentence,) = read_conllu(GOATS, "f")
    assert sentence.tree == parse_tree(
        "(root (NOUN lait) (nmod (case (ADP de)) (det (DET le)) (NOUN bouc)))"
    )
    assert (governors(sentence.tree), sentence.tokens) == ([-1, 3, 3, 0], ["lait", "du", "bouc"])


@given(st.lists(st.integers(0, 6), min_size=1, max_size=6))
def test_any_heads_give_a_tree_in_word_order_or_an_error(heads):
    def ancestors(word):
        chain = []
        while 0 < word <= len(heads) and len(chain) < 9:
            chain.append(word := heads[word - 1])
        return chain

    lines = block(*(f"{n} w{n} X {head} dep" for n, head in enumerate(heads, 1)))
    if any(ancestors(n + 1)[-1] for n in range(len(heads))):
        with pytest.raises(EbmtError, match=r"f, line \d: .*(cycle|past)"):
            list(read_conllu(lines, "f"))
        return
    tree = parse_tree(format_tree(next(read_conllu(lines, "f")).tree))
    assert tree.words() == [f"w{n + 1}" for n in range(len(heads))]
    assert heads.count(0) > 1 or all(
        g + 1 in ancestors(n) for n, g in enumerate(governors(tree), 1)
    )


@given(
    st.lists(
        st.lists(
            st.sampled_from(["1", "2", "0", "1-2", "1.1", "_", "", "(", "#"]),
            min_size=9,
            max_size=11,
        ),
        max_size=3,
    )
)
def test_any_lines_are_trees_or_an_error(rows):
    try:
        assert all(
            parse_tree(format_tree(s.tree)) == s.tree
            for s in read_conllu(map("\t".join, rows), "f")
        )
    except EbmtError as error:
        assert str(error).startswith("f, line ")


def test_building_and_decoding_from_conllu(cli, tmp_path):
    for name, lines in (("a.fr", ["lait du bouc"]), ("a.en", ["goat milk"]), ("a.conllu", GOATS)):
        write_lines(tmp_path / name, lines)
    model = ("--model", tmp_path / "m")
    languages = ("--source-lang", "fr", "--target-lang", "en", "--jobs", 1)
    cli(
        "build",
        tmp_path / "a.fr",
        tmp_path / "a.en",
        "--trees",
        tmp_path / "a.conllu",
        *model,
        *languages,
    )
    assert (
        cli("decode", *model, "--input-format", "conllu", stdin="\n".join(GOATS * 2)).stdout
        == "goat milk\n" * 2
    )
    assert (
        Translator.load(tmp_path / "m").translate("\n".join(GOATS), input_format="conllu").text
        == "goat milk"
    )
