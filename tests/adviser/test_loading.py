import json
import os
import subprocess
import sys
from unittest.mock import Mock

import pytest
from huggingface_hub import errors

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.adviser.loading import load
from tests import advisers


def test_a_marian_model_that_talks_nonsense_breaks_nothing(cli, german, marian):
    lines = "Open the gate.\nSoon <b>%s</b> squeaks 3 times.\n"
    first, second = cli(
        "decode", "--model", german, "--adviser", marian, stdin=lines
    ).stdout.splitlines()
    assert first == "Öffne das Gatter."
    assert "<b>%s</b>" in second and "3" in second


def test_a_config_names_the_model_and_the_adviser(cli, german, tmp_path):
    advisers.write_marian(tmp_path / "french", target="fr")
    (config := tmp_path / "my.toml").write_text('model = "model"\nadviser = "french"\n')
    assert "it knows en to fr" in cli("decode", "--config", config, stdin="", status=1).output
    other = ("--adviser", advisers.write_marian(tmp_path / "other"))
    assert "Gatter" in cli("decode", "--config", config, *other, stdin="Open the gate.").stdout


@pytest.mark.parametrize(
    ("languages", "prompt"),
    [
        ({"source": "eng", "target": "deu"}, ()),
        ({"target": "gmw", "more": [">>nld<<", ">>deu<<"]}, (">>deu<<",)),
        ({"source": "gmw"}, ()),
        ({"source": "fr"}, None),
        ({"source": "de", "target": "en"}, None),
        ({"target": "ROMANCE", "more": [">>fr<<", ">>es<<"]}, None),
    ],
)
def test_marians_languages(tmp_path, languages, prompt):
    folder = advisers.write_marian(tmp_path, **languages)
    if prompt is None:
        (folder / "model.safetensors").unlink()  # the pair is checked first
        with pytest.raises(EbmtError, match="does not translate en to de; it knows"):
            load(str(folder), "en", "de")
    else:
        assert load(str(folder), "en-GB", "de_AT").prompt == prompt


@pytest.mark.parametrize(
    ("file", "data", "cause"),
    [
        ("model.safetensors", None, "has no model.safetensors, and other formats can run code"),
        ("model.safetensors", b"short", "cannot be loaded"),
        ("source.spm", b"junk", "cannot be loaded"),
        ("vocab.json", b"[]", "must hold a JSON object"),
        ("vocab.json", b'{"a": "b"}', "nothing is named '<unk>'"),
        ("config.json", None, "has no config.json"),
        ("config.json", b"{", "config.json: cannot be read"),
        ("config.json", b'{"model_type": "gpt2"}', "only T5 and Marian"),
        ("config.json", b'{"model_type": "marian"}', "nothing is named 'd_model'"),
        ("config.json", b'{"model_type": "t5"}', "it knows no pair"),
    ],
)
def test_a_damaged_model(marian, file, data, cause):
    (marian / file).unlink()
    if data:
        (marian / file).write_bytes(data)
    with pytest.raises(EbmtError, match=cause):
        load(str(marian), "en", "de")


def test_weights_that_do_not_fit_the_config(marian):
    config = json.loads((marian / "config.json").read_text()) | {"decoder_attention_heads": 3}
    (marian / "config.json").write_text(json.dumps(config))
    with pytest.raises(EbmtError, match="cannot be loaded"):
        load(str(marian), "en", "de")


@pytest.mark.parametrize("words", [["decode"], ["decode", "--jobs=2"], ["serve", "--port=0"]])
def test_a_missing_folder_is_refused_before_any_work(cli, german, tmp_path, words):
    options = ("--model", german, "--adviser", tmp_path / "none")
    assert "is neither a folder nor a name" in cli(*words, *options, stdin="", status=1).output


def test_a_missing_extra(german, marian, monkeypatch):
    monkeypatch.delattr("ebmt_tsc.adviser.advice")
    for name in [name for name in sys.modules if name.startswith("ebmt_tsc.adviser.")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "sentencepiece", None)
    with pytest.raises(EbmtError, match=r"pip install '\.\[adviser\]'"):
        Translator.load(german, adviser=marian)


def test_nothing_is_imported_without_it_and_nothing_fetched_offline(german, tmp_path):
    script = f"""
import sys
from ebmt_tsc import EbmtError, Translator
Translator.load({str(german)!r}).translate("Soon it squeaks.")
print([m for m in sys.modules if m.startswith(("ebmt_tsc.adv", "sentencepiece", "huggingface"))])
try:
    Translator.load({str(german)!r}, adviser="google-t5/t5-small")
except EbmtError as error:
    print(error)
"""
    offline = os.environ | {"HF_HUB_OFFLINE": "1", "HF_HUB_CACHE": str(tmp_path / "cache")}
    output = subprocess.check_output([sys.executable, "-c", script], env=offline, text=True)
    assert output.startswith("[]\n") and "hub is out of reach" in output


def test_a_refusal_by_the_hub_is_not_called_a_lack_of_network(monkeypatch):
    def refuse(*_, **__):
        response = Mock(status_code=403, headers={})
        raise errors.LocalEntryNotFoundError("") from errors.HfHubHTTPError("", response=response)

    monkeypatch.setattr("huggingface_hub.hf_hub_download", refuse)
    with pytest.raises(EbmtError, match="the hub answered 403"):
        load("someone/private", "en", "de")
