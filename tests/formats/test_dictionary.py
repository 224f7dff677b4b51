import pytest

from ebmt_tsc import EbmtError
from ebmt_tsc.formats.dictionary import read_dictionary

CEDICT = "# a comment\n畫 画 [hua4] /to paint/a long gloss of words/(old) sketch/CL:幅[fu2]/\n"


@pytest.mark.parametrize(
    ("text", "languages", "entries"),
    [
        (
            'goat\t山羊\tnote\n\n"boat"\t 船 \n',
            ("en", "zh"),
            [("goat", "山羊", 1), ("boat", "船", 1)],
        ),
        (CEDICT, ("en", "zh"), [("paint", "画", 1), ("sketch", "画", 0.25)]),
        (CEDICT, ("zh-Hant", "en"), [("畫", "paint", 1), ("畫", "sketch", 0.25)]),
    ],
)
def test_entries(tmp_path, text, languages, entries):
    (tmp_path / "d").write_text(text, encoding="utf-8")
    assert read_dictionary(tmp_path / "d", *languages) == entries


def test_a_line_of_neither_form(tmp_path):
    (tmp_path / "d").write_text("a\tb\nc,d\n")
    with pytest.raises(EbmtError, match="d, line 2: expected a word, a tab"):
        read_dictionary(tmp_path / "d", "en", "zh")
