import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc import EbmtError
from ebmt_tsc.formats.links import read_links

SOURCE, TARGET = ["Red", "goats"], ["红", "的", "山羊"]
HEADER = "# Sentence pair (1) source length 2 target length 3 alignment score : 0.1\n"


def links_of(tmp_path, text):
    (path := tmp_path / "train.align").write_text(text, encoding="utf-8")
    return [record.checked(SOURCE, TARGET, path) for record in read_links(path)]


def test_pharaoh_with_a_pair_that_has_no_links(tmp_path):
    assert links_of(tmp_path, "1-2 0-0 0-0\n\n") == [[(0, 0), (1, 2)], []]


@pytest.mark.parametrize(
    "record",
    [
        "红 的 山羊 \nNULL ({ 2 }) red ({ 1 }) goats ({ 3 }) \n",
        "red goats\nNULL ({ }) 红 ({ 1 }) 的 ({ }) 山羊 ({ 2 })\n",
    ],
)
def test_a3_in_either_direction(tmp_path, record):
    assert links_of(tmp_path, (HEADER + record) * 2) == [[(0, 0), (1, 2)]] * 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0-0\n1-3\n", "line 2: link 1-3 is past the target's 3 words"),
        ("2-0\n", "line 1: link 2-0 is past the source's 2 words"),
        ("0-0 1:2\n", "line 1: '1:2' is not a link"),
        ("0--1\n", "line 1: '0--1' is not a link"),
        (HEADER + "红 山羊\nNULL ({ }) red ({ 1 }) goats ({ 2 })\n", "line 3: has 2 source and 2"),
        (HEADER + "红 的 山羊\nNULL ({ }) red ({ 4 }) goats ({ })\n", "line 3: a position"),
        (HEADER + "红 的 山羊\nred ({ 1 }\n", "line 3: expected the form"),
        (HEADER + "红 的 山羊\n", "line 1: expected an A3 record"),
    ],
)
def test_errors(tmp_path, text, message):
    with pytest.raises(EbmtError, match=f"train.align, {message}"):
        links_of(tmp_path, text)


@given(
    st.sampled_from(["", HEADER]),
    st.lists(st.sampled_from([*"0129- \nx", "NULL ({ ", " }) ", "红 "]), max_size=14),
)
def test_any_text_is_links_in_range_or_an_error(tmp_path, start, pieces):
    try:
        found = links_of(tmp_path, start + "".join(pieces))
    except EbmtError as error:
        assert "train.align, line " in str(error)
    else:
        assert all(i in range(2) and j in range(3) for links in found for i, j in links)
