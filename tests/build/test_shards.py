"""A build that is cut into the smallest shards, with every array on disk, makes the same model."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ebmt_tsc.build import stages
from ebmt_tsc.formats import arpa
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lm import kneser_ney
from ebmt_tsc.store import span_index, spool
from tests import toy

FOREST = (
    "(S (NP (DT a) (NN goat)) (VBZ eats)) (S (DT a) (VP (NN goat) (VBZ eats)))",
    "山羊 吃",
    "1-0 2-1",
)


def test_shards_leave_no_trace(tmp_path, monkeypatch):
    def files_of(name):
        (tmp_path / name).mkdir()
        data = toy.build_model(tmp_path / name, [*toy.EXAMPLES, FOREST]).language_model.parent
        return {file.name: file.read_bytes() for file in data.iterdir()}

    whole = files_of("one")
    monkeypatch.setattr(stages, "_FLATTENING_SHARD", 2)
    monkeypatch.setattr(span_index, "SHARD", 2)
    monkeypatch.setattr(kneser_ney, "SHARD", 3)
    monkeypatch.setattr(arpa, "_LINES_AT_ONCE", 4)
    monkeypatch.setattr(spool, "SPOOLED_FROM", 64)
    assert files_of("two") == whole


@given(st.lists(st.lists(st.sampled_from(["a", "b", (0, 1)]))), st.integers(-9, 9), st.slices(9))
def test_packed_lists_act_as_lists(lists, index, some):
    packed = Packed(iter(lists))
    assert (list(packed), len(packed), packed[some]) == (lists, len(lists), lists[some])
    if -len(lists) <= index < len(lists):
        assert packed[index] == lists[index]
    else:
        with pytest.raises(IndexError):
            packed[index]
