"""Models of released formats keep opening; damaged, newer and hostile ones are refused."""

import errno
import json
import os
import pickle
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest
import torch

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.config import ParserSettings
from ebmt_tsc.store import integrity
from ebmt_tsc.store.model import open_model
from ebmt_tsc.syntax.parser import COMPACT_FILES, COMPACT_PARSER, parse_sentences
from tests import toy

FIXTURES = Path(__file__).parents[1] / "fixtures"
SEARCHES = [{}, {"preset": "paper"}, {"engine": "transfer"}]


def unpacked(name, folder):
    """The fixtures are models of `toy.EXAMPLES`. They must never be made again."""
    with zipfile.ZipFile(FIXTURES / f"{name}.zip") as archive:
        archive.extractall(folder / name)
    return folder / name


@pytest.mark.parametrize("search", SEARCHES)
def test_format_1_without_checksums_or_user_data(tmp_path, search):
    translator = Translator.load(unpacked("model-1-without-checksums", tmp_path), **search)
    assert translator.translate("My uncle painted a boat.").text == "我叔叔画了一条船。"
    translator.learn("Lena likes ginger.", "莉娜喜欢老姜。")
    assert translator.translate("Mary likes ginger.").text == "玛丽喜欢老姜。"


@pytest.mark.parametrize("search", SEARCHES)
def test_format_1_with_corrections_and_a_term(tmp_path, search):
    translator = Translator.load(unpacked("model-1", tmp_path), **search)
    assert [(term.source, term.target) for term in translator.terms()] == [("boat", "小舟")]
    tsc, pattern = (correction.learnt for correction in translator.corrections())
    assert (tsc, pattern[0].split(" => ")[1]) == (
        ("ginger → 老姜",),
        "[NP 鞋匠*1] 喜欢*2 [NP 老姜*3] [. 。*4]",
    )
    lines = ["My uncle painted a boat.", "Mary likes ginger.", "My cobbler likes her goat."]
    texts = [result.text for result in translator.translate_all(lines)]
    assert texts == ["我叔叔画了一条小舟。", "玛丽喜欢老姜。", "我鞋匠喜欢她的山羊。"]


@pytest.mark.parametrize("is_large", [False, True])
def test_any_altered_file_is_named_and_a_rebuild_mends_it(tmp_path, monkeypatch, is_large):
    monkeypatch.setattr(integrity, "_ALWAYS_READ_UP_TO", 0 if is_large else 1 << 30)
    folder = toy.build_model(tmp_path, toy.EXAMPLES).folder
    for file in sorted(folder.glob("data-*/[a-z]*")):
        if sound := file.read_bytes():
            open_model(folder)
            file.unlink()
            file.write_bytes(sound[:-1] + bytes([sound[-1] ^ 1]))
            with pytest.raises(
                EbmtError, match=f"{file.name}: has been altered; .* build it again"
            ):
                open_model(folder)
            file.write_bytes(sound)
    manifest = folder / "manifest.json"
    manifest.write_text(manifest.read_text().replace('"zh"', '"ja"'))
    with pytest.raises(EbmtError, match=r"manifest\.json: has been altered"):
        open_model(folder)
    shutil.rmtree(folder / "stages")
    assert toy.build_model(tmp_path, toy.EXAMPLES).text.target_lang == "zh"


def test_a_small_model_holds_no_file_open(toy_model):
    before = len(list(Path("/dev/fd").iterdir()))
    model = open_model(toy_model)
    assert len(list(Path("/dev/fd").iterdir())) <= before
    assert not model.store.source.word.flags.writeable


@pytest.mark.parametrize(
    ("number", "remedy"), [(errno.EMFILE, "ulimit -n"), (errno.EACCES, "permission")]
)
def test_a_sound_model_that_cannot_be_read_is_not_called_damaged(
    toy_model, monkeypatch, number, remedy
):
    def refuse(path, *_, **__):
        raise OSError(number, os.strerror(number), str(path))

    monkeypatch.setattr(np, "load", refuse)
    with pytest.raises(EbmtError, match=rf"\.npy: cannot be read .*{remedy}"):
        open_model(toy_model)


def test_a_newer_model_is_not_built_over(tmp_path):
    manifest = toy.build_model(tmp_path, toy.EXAMPLES).folder / "manifest.json"
    manifest.write_text('{"format_version": 3}')
    with pytest.raises(EbmtError, match="has format 3; upgrade"):
        toy.build_model(tmp_path, toy.EXAMPLES)
    assert manifest.read_text() == '{"format_version": 3}'


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_the_trap_springs_on_an_unguarded_load(tmp_path):
    pickle.loads(pickle.dumps(Trap(tmp_path / "sprung")))
    assert (tmp_path / "sprung").exists()


@pytest.mark.parametrize("name", COMPACT_FILES)
def test_a_pickle_in_a_models_parser_is_not_run(tmp_path, name):
    folder = shutil.copytree(COMPACT_PARSER, tmp_path / "parser")
    torch.save({"config": Trap(tmp_path / "sprung")}, folder / name)
    with pytest.raises(EbmtError, match="holds no usable parser"):
        parse_sentences(ParserSettings(folder=folder), "en", [["goats"]])
    assert not (tmp_path / "sprung").exists()


def test_a_pickle_among_the_arrays_is_not_run_and_no_file_outside_is_read(tmp_path):
    folder = unpacked("model-1-without-checksums", tmp_path)
    manifest, array = (
        json.loads((folder / "manifest.json").read_bytes()),
        next(folder.glob("*/nodes.size.npy")),
    )
    np.save(array, np.array([Trap(tmp_path / "sprung")]), allow_pickle=True)
    manifest["sizes"][array.name] = array.stat().st_size
    for changed, cause in (
        (manifest, "is damaged"),
        (manifest | {"data": ".."}, "outside the model"),
    ):
        (folder / "manifest.json").write_text(json.dumps(changed))
        with pytest.raises(EbmtError, match=cause):
            open_model(folder)
    assert not (tmp_path / "sprung").exists()
