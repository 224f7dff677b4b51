import shutil

import pytest

from ebmt_tsc.adviser import advice
from ebmt_tsc.adviser.loading import load
from tests import advisers, farm


@pytest.fixture(scope="session")
def built_german(tmp_path_factory):
    return farm.build_model(tmp_path_factory.mktemp("german"), advisers.PAIRS, "de")


@pytest.fixture
def german(built_german, tmp_path):
    return shutil.copytree(built_german, tmp_path / "model")


@pytest.fixture
def marian(tmp_path):
    return advisers.write_marian(tmp_path / "marian")


@pytest.fixture
def scripted(marian, monkeypatch):
    """Whatever adviser is named, this one is loaded."""
    model = advisers.Scripted(
        **vars(load(str(marian), "en", "de")), answers={}, asked=[], firmness=[30]
    )
    monkeypatch.setattr(advice, "load", lambda *_: model)
    return model
