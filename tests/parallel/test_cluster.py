"""A real scheduler and two worker processes, on loopback."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from distributed import Client, LocalCluster

from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.build import parsing
from ebmt_tsc.lexicon import aligner
from ebmt_tsc.parallel import cluster
from ebmt_tsc.parallel.shards import map_shards
from ebmt_tsc.text.writing import write_lines
from tests import farm


@contextmanager
def running(workers, folder):
    """Yield a scheduler's address, a client, and the workers' processes by name."""
    with (
        LocalCluster(n_workers=0, host="127.0.0.1", dashboard_address="127.0.0.1:0") as local,
        Client(local, set_as_default=False) as client,
    ):
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--host=127.0.0.1", "--no-nanny", "--no-dashboard", "--nthreads=2", "--name"]
        processes = {
            name: subprocess.Popen([*command, name], cwd=folder, stderr=subprocess.DEVNULL)
            for name in "ab"[:workers]
        }
        try:
            if workers:
                client.wait_for_workers(workers, timeout=120)
            yield local.scheduler_address, client, processes
        finally:
            for process in processes.values():
                process.kill()
                process.wait()


def kill_a_busy_worker(client, processes, finished):
    while not finished.is_set():
        for address, tasks in client.processing().items():
            if tasks:
                processes[client.scheduler_info()["workers"][address]["name"]].kill()
                return True
        time.sleep(0.02)
    return False


def test_building_and_decoding_give_the_same_bytes_though_a_worker_dies(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(parsing, "_SHARD", 3)
    monkeypatch.setattr(aligner, "SHARD_CELLS", 200)
    monkeypatch.chdir(tmp_path)
    sources, targets, links = zip(
        *(line.split(" | ") for line in farm.PAIRS.splitlines()), strict=True
    )
    lines = [f"{a.rsplit(' ', 3)[0]} {b.split(' ', 2)[2]}" for a in sources for b in sources]
    for name, content in (("en", sources), ("zh", targets), ("align", links), ("input", lines)):
        write_lines(tmp_path / name, content)
    build = (
        "build",
        "en",
        "zh",
        "--alignments=align",
        "--source-lang=en",
        "--target-lang=zh",
        "--jobs=1",
    )
    cli(*build, "--model=here")
    (tmp_path / "elsewhere").mkdir()
    with (
        running(2, tmp_path / "elsewhere") as (address, client, processes),
        ThreadPoolExecutor() as pool,
    ):
        killed = pool.submit(kill_a_busy_worker, client, processes, finished := threading.Event())
        cli(*build, "--model=there", "--scheduler", address)
        finished.set()
        assert killed.result()
        for name in ("manifest.json", "stages/source.trees"):
            assert (tmp_path / "there" / name).read_bytes() == (
                tmp_path / "here" / name
            ).read_bytes()
        pairs = [[line.split() for line in side] for side in (sources, targets)]
        assert list(aligner.align(*pairs, 1, address)) == list(aligner.align(*pairs, 1))
        decode = "decode", "input", "--model=there", "--json"
        assert cli(*decode, "--scheduler", address).stdout == cli(*decode).stdout
        Translator.load("there").add_term("goat", "羚羊")
        assert cli(*decode[:3], "--scheduler", address, stdin="").stdout.count("羚羊") > 24
        failed = cli(*decode, "--input-format=trees", "--scheduler", address, status=1)
        assert "input, line 1" in failed.output


def test_a_cluster_without_workers_or_a_scheduler_is_reported(monkeypatch, tmp_path):
    monkeypatch.setattr(cluster, "WITHOUT_WORKERS", 0.5)
    monkeypatch.setattr(cluster, "CONNECTING", 1)
    with running(0, tmp_path) as (address, _, _), pytest.raises(EbmtError, match="has no workers"):
        list(map_shards(sum, [[1]], 1, address))
    with pytest.raises(EbmtError, match="cannot be reached"):
        list(map_shards(sum, [[1]], 1, address))
