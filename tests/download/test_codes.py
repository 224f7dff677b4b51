"""Which archive and which models a language's code leads to. The listing is made up."""

import hashlib
import json

import pytest
from stanza.resources.common import DEFAULT_RESOURCES_VERSION

from ebmt_tsc.config import Config, overridden
from ebmt_tsc.download import stanza_models
from ebmt_tsc.download.opus_codes import opus_code
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.syntax.stanza_packages import parsers_in

BODY = b"weights"
DEPENDENCIES = dict.fromkeys(["tokenize", "pos", "lemma", "depparse"], "bank_nocharlm")
BOTH = DEPENDENCIES | {"constituency": "bank_charlm"}


def language(**packages):
    entry = {"packages": packages}
    for models in packages.values():
        for processor, name in models.items():
            if name != "identity":
                entry.setdefault(processor, {})[name] = {"md5": hashlib.md5(BODY).hexdigest()}
    return entry


LISTING = {
    "url": "unused",
    "de": language(
        default=BOTH,
        default_fast=DEPENDENCIES | {"lemma": "identity"},
        default_accurate=BOTH | {"pos": "bank_xlm-roberta-large"},
        news={"tokenize": "news"},
    ),
    "bn": language(default={}) | {"constituency": {}, "depparse": {}},
    "my": language(default={"tokenize": "bank"}),
    "zh": {"alias": "zh-hans"},
    "zh-hans": language(default=BOTH),
    "zh-hant": language(default=DEPENDENCIES),
}


@pytest.fixture
def download(cli, host, tmp_path):
    """Return the command's output, and the models that it has left in its folder."""
    host.files = {
        f"/{code}/{processor}/{name}.pt": (200, BODY, 0)
        for code in ("de", "zh-hans", "zh-hant")
        for processor in BOTH
        for name in LISTING[code].get(processor, ())
    }
    host.files[f"/resources_{DEFAULT_RESOURCES_VERSION}.json"] = (
        200,
        json.dumps(LISTING).encode(),
        0,
    )

    def run(*words, status=0):
        done = cli(
            "download", "parser", *words, "--url", host.url, "--output", tmp_path, status=status
        )
        files = (f for f in tmp_path.rglob("*") if f.is_file() and f.name != "resources.json")
        return done.output, sorted(f.parent.relative_to(tmp_path).as_posix() for f in files)

    return run


@pytest.mark.parametrize(
    ("code", "listed"),
    [
        ("zh", "zh-hans"),
        ("zh-Hans-HK", "zh-hans"),
        ("zh_TW", "zh-hant"),
        ("ger", "de"),
        ("de-AT", "de"),
    ],
)
def test_stanzas_name_for_a_language(code, listed):
    assert parsers_in(LISTING, code, "default")[0].language == listed


def test_traditional_chinese_is_fetched_and_then_asked_for_by_a_build(download):
    output, files = download("zh-Hant")
    assert "a dependency parser" in output
    assert files == [f"zh-hant/{processor}" for processor in sorted(DEPENDENCIES)]
    assert overridden(Config(), source_lang="zh-Hant", parser="stanza").parser.language == "zh-Hant"


def test_a_package_without_constituents_gives_dependencies(download):
    output, files = download("de", "--package=default_fast")
    assert "a dependency parser" in output
    assert files == ["de/depparse", "de/pos", "de/tokenize"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("bn", "lists no parser for 'bn'"),
        ("my", "lists no parser for 'my'"),
        ("url", "lists no parser for 'url'"),
        ("de --package=news", "these have one: default, default_fast, default_accurate"),
        ("de --package=default_accurate", "runs on a transformer"),
    ],
)
def test_what_would_not_parse_is_refused_and_nothing_is_left(download, monkeypatch, words, cause):
    monkeypatch.setattr(stanza_models, "find_spec", lambda _: None)
    output, files = download(*words.split(), status=1)
    assert (cause in output, files) == (True, [])


def test_opus_codes():
    given = "fa fas ms sw ne no nob zh zho cmn deu ger iw tl fil tgl kmr swc kzj yue"
    filed = "pes pes zsm swh npi nb nb cmn cmn cmn de de he tl tl tl kmr swc kzj yue"
    assert [opus_code(code) for code in given.split()] == filed.split()


def test_an_archive_that_holds_more_than_was_asked_for_is_not_passed_off(caplog):
    assert (opus_code("de"), caplog.text) == ("de", "")
    assert (opus_code("zh-Hant"), opus_code("sl")) == ("cmn", "sl")
    assert ["all its scripts" in caplog.text, "both languages" in caplog.text] == [True, True]
    with pytest.raises(EbmtError, match="no Slovak archive"):
        opus_code("sk")
