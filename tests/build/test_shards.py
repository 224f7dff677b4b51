"""A build that is cut into the smallest shards, with every array on disk, makes the same model."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.build import stages, tokens
from ebmt_tsc.formats import arpa
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.spool import columns, lists
from tests import toy

FOREST = (
    "(S (NP (DT a) (NN goat)) (VBZ eats)) (S (DT a) (VP (NN goat) (VBZ eats)))",
    "山羊 吃",
    "1-0 2-1",
)
NUMBER = "(S (CD 3) (NNS goats))", "3 只 山羊", "1-2"


def test_shards_leave_no_trace(tmp_path, monkeypatch):
    def files_of(name):
        (tmp_path / name).mkdir()
        data = toy.build_model(
            tmp_path / name, [FOREST, *toy.EXAMPLES, FOREST, NUMBER]
        ).language_model.parent
        return {file.name: file.read_bytes() for file in data.iterdir()}

    whole = files_of("one")
    monkeypatch.setattr(stages, "_FLATTENING_SHARD", 2)
    monkeypatch.setattr(tokens, "_SHARD", 2)
    monkeypatch.setattr(columns, "SHARD", 4)
    monkeypatch.setattr(lists, "BATCH", 2)
    monkeypatch.setattr(arpa, "_LINES_AT_ONCE", 4)
    monkeypatch.setattr(columns, "SPOOLED_FROM", 64)
    assert files_of("two") == whole


@given(st.lists(st.lists(st.sampled_from(["a", "b", (0, 1)]))), st.integers(-9, 9), st.slices(9))
def test_packed_lists_act_as_lists(held, index, some):
    packed = Packed(iter(held))
    assert (list(packed), len(packed), packed[some]) == (held, len(held), held[some])
    if -len(held) <= index < len(held):
        assert packed[index] == held[index]
    else:
        with pytest.raises(IndexError):
            packed[index]
