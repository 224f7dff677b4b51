"""Eight clients at one server on loopback."""

from __future__ import annotations

import re
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import httpx
import numpy as np

from benchmarks.measure import EBMT, print_table
from benchmarks.systems import tuned, view
from ebmt_tsc import Translator
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.tokenise import tidy

_CLIENTS, _SECONDS = 8, 60


@contextmanager
def served(model: Path, *options: object) -> Iterator[str]:
    """Yield the address of a server, which is killed afterwards."""
    command = [*EBMT, "serve", "--model", model, "--port", "0", *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://\S+", server.stderr.readline())[0]
        finally:
            server.kill()


def serving() -> None:
    """Each client translates a new sentence and corrects it, without a pause, for a minute."""
    config = tuned("tatoeba")
    sides = (read_lines(path) for path in (config.test.source, config.test.references[0]))
    pairs = list({tidy(s, "en"): tidy(t, "zh") for s, t in zip(*sides, strict=True)}.items())
    model, waits = view(config.model), {"/translate": [], "/suggest": []}
    errors, acknowledged = [], set()

    def client(number: int) -> None:
        with httpx.Client(base_url=url, trust_env=False, timeout=30) as session:
            for source, target in pairs[number::_CLIENTS] * 10:
                if time.monotonic() > deadline:
                    return
                fields = {"q": source, "s": target, "source": "en", "target": "zh"}
                for path, seconds in waits.items():
                    response = session.post(path, json=fields)
                    seconds.append(response.elapsed.total_seconds())
                    errors.extend([response] * response.is_error)
                acknowledged.update([(source, target)] * response.is_success)

    with served(model) as url, ThreadPoolExecutor(_CLIENTS) as pool:
        deadline = time.monotonic() + _SECONDS
        list(pool.map(client, range(_CLIENTS)))
    lost = acknowledged - {(c.source, c.target) for c in Translator.load(model).corrections()}
    rows = [
        [path, len(seconds), *(f"{1000 * value:.0f}" for value in np.percentile(seconds, [50, 95]))]
        for path, seconds in waits.items()
    ]
    print_table("Serving", ["request", "count", "median, ms", "95th percentile, ms"], rows)
    print(
        f"\n{len(errors)} errors; {len(lost)} of {len(acknowledged)} corrections lost at kill -9."
    )
