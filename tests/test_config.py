from pathlib import Path

import pytest

from ebmt_tsc import EbmtError
from ebmt_tsc.config import load_config, overridden

CONFIGS = Path(__file__).parents[1] / "configs"


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("*.toml")), ids=lambda path: path.name)
def test_paths_are_relative_to_the_file(path):
    assert load_config(path).model == CONFIGS.parent / "models" / path.stem


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("model = ", "not valid TOML"),
        ("[corpus]\nsorce = 'a'", "unknown setting corpus.sorce; known: source, "),
        ("[lm]\norder = '3'", "lm.order must be a whole number"),
        ("[lm]\norder = 7", "lm.order must be from 2 to 6"),
        ("[parser]\nmodels = 'big'", "parser.models must be one of compact, stanza"),
        ("corpus = 'a'", r"corpus must be a \[table\]"),
    ],
)
def test_mistakes_are_named(tmp_path, text, message):
    (tmp_path / "c.toml").write_text(text)
    with pytest.raises(EbmtError, match=f"c.toml: .*{message}"):
        load_config(tmp_path / "c.toml")


def test_another_corpus_does_not_inherit_trees_and_links():
    config = overridden(load_config(CONFIGS / "tatoeba-prepared.toml"), source=Path("mine"))
    assert (config.corpus.trees, config.corpus.alignments, config.target_lang) == (None, None, "zh")
