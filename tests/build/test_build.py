import re

import pytest

from ebmt_tsc import Translator
from ebmt_tsc.formats.penn import parse_tree
from ebmt_tsc.store.model import open_model
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.writing import write_lines
from tests import toy

LANGUAGES = ("--source-lang", "en", "--target-lang", "zh", "--jobs", 1)


@pytest.fixture
def files(tmp_path):
    return toy.write_corpus(tmp_path, toy.EXAMPLES)


@pytest.fixture
def build(cli, files, tmp_path):
    def run(*more, status=0):
        imports = ("--trees", files[2], "--alignments", files[3])
        arguments = (*files[:2], "--model", tmp_path / "m", *LANGUAGES, *imports, *more)
        return cli("build", *arguments, status=status).stderr

    return run


def edit(path, line, text):
    lines = read_lines(path)
    lines[line - 1 : line] = [] if text is None else [text]
    write_lines(path, lines)


def ran(log):
    return re.findall(r"^(\w+): .* s\)$", log, re.MULTILINE)


def test_raw_text_is_tokenised_parsed_and_aligned(cli, tmp_path):
    write_lines(tmp_path / "a.en", ["Lena likes goats.", "", "Lena likes boats.", "x " * 300])
    write_lines(tmp_path / "a.zh", ["莉娜喜欢山羊。", "多余", "莉娜喜欢船。", "长"])
    log = cli("build", tmp_path / "a.en", tmp_path / "a.zh", "--model", tmp_path / "m", *LANGUAGES)
    assert "2 pairs, skipped 1 with an empty side, skipped 1 over 250 words" in log.stderr
    assert "using 0.5, 1, 1.5" in log.stderr
    result = Translator.load(tmp_path / "m", preset="paper").translate("Lena likes boats.")
    assert (result.text, result.examples[0].line) == ("莉娜喜欢船。", 3)


def test_only_stale_stages_run_again(build, files, tmp_path):
    assert ran(build("--tokenized")) == ["tokens", "lm", "links", "words", "trees", "store"]
    files[0].touch()
    assert ran(build("--tokenized")) == []
    edit(files[3], 1, "0-0")
    assert ran(build("--tokenized")) == ["links", "words", "store"]
    (tmp_path / "m/stages/lm.arpa").write_text("spoilt")
    assert ran(build("--tokenized")) == ["lm"]
    next(tmp_path.glob("m/data-*/nodes.size.npy")).unlink()
    assert ran(build("--tokenized")) == ["store"]
    assert len(list(tmp_path.glob("m/data-*"))) == 1


def test_imports_stay_with_their_lines_past_a_skipped_pair(build, files, tmp_path):
    edit(files[1], 2, "")
    build("--tokenized")
    assert read_lines(tmp_path / "m/stages/links.align") == [toy.EXAMPLES[n][2] for n in (0, 2, 3)]
    trees = list(map(parse_tree, read_lines(tmp_path / "m/stages/source.trees")))
    assert trees == [parse_tree(toy.EXAMPLES[n][0]) for n in (0, 2, 3)]


def test_imports_tell_the_tokens_without_the_flag(build, files, tmp_path):
    tokens = list(map(read_lines, files[:2]))
    write_lines(files[0], [line.replace(" .", ".") for line in tokens[0]])
    build()
    assert [read_lines(tmp_path / f"m/stages/{n}.tok") for n in ("source", "target")] == tokens


@pytest.mark.parametrize(
    ("file", "line", "text", "message"),
    [
        (1, 4, None, r"toy.zh: has 3 lines, but .*toy.en has 4"),
        (3, 4, None, r"toy.align: has links for 3 pairs, but the corpus has 4"),
        (3, 2, "0-7", r"toy.align, line 2: link 0-7 is past the target's 7 words"),
        (2, 4, None, r"toy.trees: has 3 trees, but the corpus has 4 lines"),
        (2, 3, "(NP (X My) (X aunt))", r"line 3: leaf 2 is 'aunt', but .* token 2 is 'uncle'"),
        (2, 3, "", r"toy.trees, line 3: has no tree"),
    ],
)
def test_bad_input_is_named_and_the_old_model_stays(
    build, files, tmp_path, file, line, text, message
):
    build("--tokenized")
    edit(files[file], line, text)
    assert re.search(message, build("--tokenized", status=1))
    assert len(open_model(tmp_path / "m").store.origins.line) == 4


def test_a_folder_of_other_files_is_left_alone(build, tmp_path):
    (tmp_path / "m").mkdir()
    (tmp_path / "m/manifest.json").write_text("mine")
    assert "is not a model" in build(status=1)
    assert [file.read_text() for file in (tmp_path / "m").iterdir()] == ["mine"]


def test_a_users_language_model_is_the_one_used(tmp_path):
    arpa = "\\data\\\nngram 1=5\nngram 2=1\n\n\\1-grams:\n-9\t<unk>\n0\t<s>\n-1\t</s>\n"
    arpa += "-1\t{}\n-5\t{}\n\n\\2-grams:\n-1\t<s> </s>\n\n\\end\\\n"
    words = ["河岸", "银行"]
    for liked in (words, words[::-1]):
        (tmp_path / "own.arpa").write_text(arpa.format(*liked), encoding="utf-8")
        examples = [("(NP (NN bank))", word, "0-0") for word in words]
        model = toy.build_model(tmp_path, examples, lm_file=tmp_path / "own.arpa")
        for preset in ("paper", "default"):
            translator = Translator.load(model.folder, preset=preset)
            assert translator.translate("(NP (NNS banks))", input_format="trees").text == liked[0]


def test_a_stage_names_the_one_that_it_needs(cli, files, tmp_path):
    corpus = ("--source", files[0], "--target", files[1], "--model", tmp_path / "m")
    assert "needs stage tokens" in cli("stage", "lm", *corpus, *LANGUAGES, status=1).stderr


def test_swapped_sides_and_unreadable_files_are_named(cli, files, tmp_path):
    def refusal(*corpus):
        return cli("build", *corpus, "--model", tmp_path / "m", *LANGUAGES, status=1).stderr

    assert "toy.zh: the sides look swapped" in refusal(files[1], files[0])
    (tmp_path / "bars").write_bytes("goat ||| 山羊\n".encode("gbk"))
    assert "bars, line 1: is not utf-8" in refusal(tmp_path / "bars")
