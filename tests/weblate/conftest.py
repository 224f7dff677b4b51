"""A Weblate site in this process, and `ebmt-tsc serve` in others, on loopback."""

import os
import re
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import installation
import pytest

COMMAND = os.environ.get("EBMT_TSC", "ebmt-tsc")
MEMORY = """\
Open the garden plan|Den Gartenplan öffnen|打开花园图
Close the garden plan|Den Gartenplan schließen|关闭花园图
Open the seed list|Die Saatliste öffnen|打开种子列表
Print the seed list|Die Saatliste drucken|打印种子列表
Print the calendar|Den Kalender drucken|打印日历
Close the calendar|Den Kalender schließen|关闭日历
Cannot water %s today.|%s kann heute nicht gegossen werden.|今天无法浇灌 %s。
Moved %s to %s.|%s wurde nach %s verschoben.|已将 %s 移至 %s。
%d beds are dry.|%d Beete sind trocken.|%d 个花坛已干。
The beds are ready.|Die Beete sind bereit.|花坛已就绪。
"""  # model-written


def pytest_configure(config):
    folder = tempfile.TemporaryDirectory()
    config.add_cleanup(folder.cleanup)
    os.environ["no_proxy"] = "127.0.0.1"
    installation.install(Path(folder.name))


@contextmanager
def serving(folder, language, column, key=""):
    rows = [line.split("|") for line in MEMORY.splitlines()]
    memory, model = folder / "memory.tsv", f"--model={folder / 'model'}"
    memory.write_text("".join(f"{row[0]}\t{row[column]}\n" for row in rows), encoding="utf-8")
    languages = "--source-lang=en", f"--target-lang={language}"
    subprocess.run([COMMAND, "build", memory, model, *languages, "--jobs=1"], check=True)
    with subprocess.Popen(
        [COMMAND, "serve", model, "--port=0"],
        env=os.environ | {"EBMT_TSC_API_KEY": key},
        stderr=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stderr.readline())[0]
        finally:
            server.terminate()


@pytest.fixture(scope="session")
def german(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("de"), "de", 1) as url:
        yield url


@pytest.fixture(scope="session")
def chinese(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("zh"), "zh", 2) as url:
        yield url


@pytest.fixture(scope="session")
def keyed(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("keyed"), "de", 1, "sesame") as url:
        yield url


@pytest.fixture(autouse=True)
def fresh_site():
    from django.core.cache import cache
    from weblate.configuration.models import Setting

    Setting.objects.all().delete()
    cache.clear()
