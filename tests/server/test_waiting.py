"""Requests that arrive while the engine is busy. A job that blocks stands for a long translation."""

import asyncio
import shutil
import threading
from contextlib import closing, contextmanager

import pytest

from ebmt_tsc import Translator
from ebmt_tsc.config import Search
from ebmt_tsc.learning.stored.database import Database, StorageError
from ebmt_tsc.server.journal import Origin
from ebmt_tsc.server.service import Service

LINE, BETTER = "Lena likes honey.", "莉娜喜欢蜜糖。"
REQUESTED = Origin.REQUEST, Origin.REQUEST


@pytest.fixture
def service(farm_model):
    with closing(Service(farm_model, Search())) as service:
        yield service


@contextmanager
def busy(service):
    done = threading.Event()
    service.engine.submit(lambda _: done.wait())
    try:
        yield
    finally:
        done.set()


async def recorded(service, count):
    async with asyncio.timeout(60):
        while len(service.journal.waiting(REQUESTED)) < count:
            await asyncio.sleep(0.01)


def corrections(model):
    return [(c.source, c.target) for c in Translator.load(model).corrections()]


def test_eight_clients_get_exact_matches_while_the_engine_is_busy(service):
    stored = {"The barn is quiet.": "谷仓很安静。", LINE: BETTER}

    async def ask():
        await service.learn(LINE, BETTER)
        with busy(service):
            new = asyncio.create_task(service.translate(["My aunt likes honey.", LINE]))
            async with asyncio.timeout(60):
                answers = await asyncio.gather(*(service.translate([*stored]) for _ in range(8)))
            assert not new.done()
        return [*answers, await new]

    *exact, mixed = ([best.text for (best,) in answer] for answer in asyncio.run(ask()))
    assert exact == [list(stored.values())] * 8
    assert mixed == ["我姑姑喜欢蜜糖。", BETTER]


def test_a_correction_that_is_waiting_survives_the_server(service, farm_model, tmp_path):
    async def correct():
        with busy(service):
            request = asyncio.create_task(service.learn(LINE, BETTER))
            await recorded(service, 1)
            left = shutil.copytree(farm_model, tmp_path / "left")  # as a kill would leave it
        await request
        return left

    left = asyncio.run(correct())
    assert corrections(left) == []
    Service(left, Search()).close()
    assert corrections(left) == corrections(farm_model) == [(LINE, BETTER)]
    assert service.journal.waiting(REQUESTED) == []


def test_a_correction_that_the_disk_refuses_is_kept(service, farm_model, monkeypatch):
    def full(*_):
        raise StorageError("the disk is full")

    with monkeypatch.context() as patch, pytest.raises(StorageError):
        patch.setattr(Database, "add_correction", full)
        asyncio.run(service.learn(LINE, BETTER))
    Service(farm_model, Search()).close()
    assert corrections(farm_model) == [(LINE, BETTER)]


def test_a_long_list_does_not_undo_a_later_correction(service, farm_model):
    async def correct():
        with busy(service):
            many = asyncio.create_task(service.learn_all([("Ho.", "嗬。"), (LINE, "莉娜爱蜜。")]))
            await recorded(service, 2)
            one = asyncio.create_task(service.learn(LINE, BETTER))
            while service.journal.waiting(REQUESTED)[0].target != BETTER:
                await asyncio.sleep(0.01)
        await asyncio.gather(many, one)

    asyncio.run(correct())
    assert corrections(farm_model) == [("Ho.", "嗬。"), (LINE, BETTER)]


def test_a_damaged_journal_is_named_and_the_server_still_translates(farm_model, caplog):
    (farm_model / "server.sqlite").write_text("not a database, " * 99)
    with closing(Service(farm_model, Search())) as service:
        assert asyncio.run(service.translate([LINE]))[0][0].text == "莉娜喜欢蜂蜜。"
    assert "server.sqlite: cannot be used (file is not a database); move it away" in caplog.text
