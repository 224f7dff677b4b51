"""Running shards on a Dask cluster. Importing this module needs the `cluster` extra."""

from __future__ import annotations

import gc
import logging
import threading
import time
import warnings
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import Any, Self, TypeVar

from distributed import Client, KilledWorker
from distributed.client import FutureCancelledError

from ebmt_tsc.errors import EbmtError

CONNECTING, WITHOUT_WORKERS = 15.0, 60.0
"""Seconds to wait for the scheduler; and for a worker, at the start or after the last has died."""

_VERSION = version("ebmt-tsc")
_In = TypeVar("_In")
_Out = TypeVar("_Out")
_one_at_a_time = threading.Lock()


class Cluster:
    """A connection to a scheduler, which gives the shards of a worker that dies to the others."""

    def __init__(self, address: str) -> None:
        self._address = address
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        warnings.filterwarnings("ignore", "Sending large graph")  # a shard to align is 35 MB
        try:
            self._client = Client(address, timeout=CONNECTING, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise self._error(
                f"cannot be reached ({error}); is `dask scheduler` running?"
            ) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def room(self) -> int:
        """Return how many shards to keep under way."""
        return max(16, 4 * len(self._client.nthreads()))

    def submit(self, function: Callable[[_In], _Out], shard: _In) -> Callable[[], _Out]:
        """Start a shard, and return a function that waits for its result."""
        work = partial(_run, _VERSION, function, shard)
        return partial(self._result, self._client.submit(work, pure=False))

    def _result(self, future: Any) -> Any:
        staffed = time.monotonic()
        try:
            while True:
                try:
                    return future.result(timeout=1)
                except TimeoutError:
                    staffed = time.monotonic() if self._client.nthreads() else staffed
                if time.monotonic() - staffed > WITHOUT_WORKERS:
                    raise self._error("has no workers; start some with `dask worker`")
        except KilledWorker:
            raise self._error(
                "lost every worker that tried one shard; are they out of memory?"
            ) from None
        except EbmtError:
            raise
        except (FutureCancelledError, OSError, RuntimeError, ImportError) as error:
            raise self._error(
                f"failed ({error}); has each worker this ebmt-tsc installed?"
            ) from None

    def _error(self, cause: str) -> EbmtError:
        return EbmtError(f"the cluster at {self._address} {cause}")


def _run(wanted: str, function: Callable[[_In], _Out], shard: _In) -> _Out:
    """A worker may have several threads, but a decoder serves one at a time."""
    if wanted != _VERSION:
        raise EbmtError(f"a worker has ebmt-tsc {_VERSION}, not {wanted}; install the same on all")
    with _one_at_a_time:
        gc.set_threshold(1_000_000)  # shards make many objects and few cycles
        return function(shard)
