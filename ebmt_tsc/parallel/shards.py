"""Mapping a function over shards in worker processes, here or on a cluster."""

from __future__ import annotations

import gc
import multiprocessing
import os
import queue
import signal
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from multiprocessing.connection import wait
from typing import TypeVar

from ebmt_tsc.errors import EbmtError, needing_extra

_In = TypeVar("_In")
_Out = TypeVar("_Out")


def all_cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def shards_of(items: Sequence[_In], size: int) -> list[Sequence[_In]]:
    """Cut `items` into runs of `size`. Shards, and so results, never depend on the jobs."""
    return [items[start : start + size] for start in range(0, len(items), size)]


def map_shards(
    function: Callable[[_In], _Out], shards: Iterable[_In], jobs: int, scheduler: str | None = None
) -> Iterator[_Out]:
    """Yield `function` of each shard, in order, each as soon as it is ready.

    It runs in `jobs` processes, or on the Dask cluster at `scheduler`. `shards` is read only a
    little ahead, and may block, as a pipe does.
    """
    if isinstance(shards, Sequence):
        jobs = min(jobs, len(shards))
    if scheduler and jobs:
        with needing_extra("cluster"):
            from ebmt_tsc.parallel.cluster import Cluster

        with Cluster(scheduler) as cluster:
            yield from _in_order(partial(cluster.submit, function), shards, cluster.room())
        return
    if jobs <= 1:
        yield from map(function, shards)
        return
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield from _in_order(lambda shard: pool.submit(function, shard).result, shards, 2 * jobs)
        pool.shutdown()
    except BrokenProcessPool:
        raise EbmtError("a worker process died, perhaps out of memory; try --jobs 1") from None
    finally:
        workers = list((pool._processes or {}).values())
        pool.shutdown(wait=False, cancel_futures=True)
        for worker in workers:
            worker.terminate()


def _in_order(
    submit: Callable[[_In], Callable[[], _Out]], shards: Iterable[_In], ahead: int
) -> Iterator[_Out]:
    """`submit` starts a shard, and returns a function that waits for its result."""
    pending: queue.Queue[Callable[[], _Out] | Exception | None] = queue.Queue(ahead)

    def submit_all() -> None:
        try:
            for shard in shards:
                pending.put(submit(shard))
            pending.put(None)
        except Exception as error:
            pending.put(error)

    threading.Thread(target=submit_all, daemon=True).start()
    while (item := pending.get()) is not None:
        if isinstance(item, Exception):
            raise item
        yield item()


def _start_worker() -> None:
    """Keep to one thread, leave Ctrl-C to the parent, and never outlive it."""
    os.environ["OMP_NUM_THREADS"] = "1"
    gc.set_threshold(1_000_000)  # shards make many objects and few cycles
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def exit_with_parent() -> None:
        parent = multiprocessing.parent_process()
        if parent:
            wait([parent.sentinel])
            os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()
