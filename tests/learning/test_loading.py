import pytest

from ebmt_tsc import Translator


def test_translating_prepares_nothing_for_corrections(farm_model, monkeypatch):
    monkeypatch.delattr("ebmt_tsc.learning.analysis.alignment.PairAligner.__init__")
    translator = Translator.load(farm_model)
    assert translator.translate("The goat sees a boat.").text
    with pytest.raises(TypeError, match="PairAligner"):
        translator.learn("The goat sees a boat.", "山羊看见小船。")
