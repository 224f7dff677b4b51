import gc
import logging
import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from ebmt_tsc.cli.main import main
from tests import farm, localised, toy

collect_ignore = ["weblate", "adviser/online"]  # for `make test-weblate` and `make test-adviser`

settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")

# A build waits for the disk some 150 times. Only a power cut would show the difference.
os.fsync = lambda descriptor: None


@pytest.fixture(scope="session")
def shared_data():
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the public corpora in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def toy_model(tmp_path_factory):
    """The folder of a model of `toy.EXAMPLES`. Tests must leave it as it is."""
    return toy.build_model(tmp_path_factory.mktemp("toy"), toy.EXAMPLES).folder


@pytest.fixture(scope="session")
def built_farm(tmp_path_factory):
    return farm.build_model(tmp_path_factory.mktemp("farm"))


@pytest.fixture
def farm_model(built_farm, tmp_path):
    """A copy of the model of `farm.PAIRS`, to change at will. Its links were imported."""
    return shutil.copytree(built_farm, tmp_path / "model")


@pytest.fixture
def cli():
    """Run the command line; any exception that would have been a traceback fails the test."""

    def run(*arguments, stdin=None, status=0):
        result = CliRunner().invoke(main, list(map(str, arguments)), stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    thresholds = gc.get_threshold()
    yield run
    log = logging.getLogger("ebmt_tsc")
    log.handlers, log.propagate = [], True
    gc.unfreeze()  # commands set the collector for a process that is about to end
    gc.set_threshold(*thresholds)


@pytest.fixture(scope="session")
def built_german(tmp_path_factory):
    folder = tmp_path_factory.mktemp("german")
    return localised.built(folder, "de", localised.po(localised.GERMAN))


@pytest.fixture
def german(built_german, tmp_path):
    """A copy of the model of `localised.GERMAN`, to change at will."""
    return shutil.copytree(built_german, tmp_path / "german")
