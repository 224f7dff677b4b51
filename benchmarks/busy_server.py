"""How long exact matches and watched files wait, at a server with OmegaT's memory."""

from __future__ import annotations

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path

import httpx
import numpy as np

from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.serving import served
from benchmarks.systems import DATA, LANGUAGES, SCRATCH, view
from ebmt_tsc.formats.corpus import read_corpus
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.text.lines import read_lines

_MEMORY = DATA / "memories" / "omegat-zh" / "project_save.tmx"
_CLIENTS, _PAUSE, _IDLE_SECONDS, _SAVES = 8, 0.1, 5, 20
_LONG = 50_000


def busy() -> None:
    """Eight clients ask for stored segments, beside one long text; then a file is saved often."""
    run_command([*EBMT, "build", _MEMORY, "--model", SCRATCH / "omegat", *LANGUAGES])
    entries = read_corpus([_MEMORY], Languages("en", "zh"), None)
    stored = [e.source for _, e in entries if not (e.skipped or e.is_local)]
    news = " ".join(read_lines(DATA / "ntrex-en-zh" / "newstest2019-src.eng.txt"))[:_LONG]
    with served(view(SCRATCH / "omegat")) as url:
        idle = _exact_waits(url, stored, lambda: time.sleep(_IDLE_SECONDS))
        long_waits = []
        beside = _exact_waits(url, stored, lambda: long_waits.append(_ask(_client(url), news)[1]))
    waits = {
        "an exact match": idle,
        "an exact match, beside the long text": beside,
        f"the long text, {_LONG:,} characters": long_waits,
        "from a save until its segment is answered": _save_waits(),
    }
    rows = [
        [name, len(seconds), *(f"{1000 * s:.0f}" for s in np.percentile(seconds, [50, 95, 100]))]
        for name, seconds in waits.items()
    ]
    print_table("A busy server", ["wait", "count", "median, ms", "95th percentile", "most"], rows)


def _exact_waits(url: str, stored: list[str], meanwhile: Callable[[], None]) -> list[float]:
    def ask_often(number: int) -> list[float]:
        waits, texts = [], cycle(stored[number::97])
        while not other.done():
            waits.append(_ask(clients[number], next(texts))[1])
            time.sleep(_PAUSE)
        return waits

    clients = [_client(url) for _ in range(_CLIENTS)]
    with ThreadPoolExecutor(1 + _CLIENTS) as pool:
        other = pool.submit(meanwhile)
        waits = [wait for own in pool.map(ask_often, range(_CLIENTS)) for wait in own]
        other.result()
        return waits


def _save_waits() -> list[float]:
    """The first save comes while the server is still going through the 10,915 old units."""
    text, waits = _MEMORY.read_text(encoding="utf-8"), []
    model = view(SCRATCH / "omegat")
    _save(file := model / _MEMORY.name, text)
    with served(model, "--watch", file) as url, _client(url) as client:
        time.sleep(3)
        for n in range(_SAVES):
            source, target = f"Open drawer {'abcdefghijklmnopqrst'[n]}x", f"拉开第{n}号抽屉"
            sides = (
                f'<tuv lang="{c}"><seg>{s}</seg></tuv>'
                for c, s in zip(("en", "zh-CN"), (source, target), strict=True)
            )
            _save(file, text := text.replace("</body>", f"<tu>{''.join(sides)}</tu></body>"))
            start = time.monotonic()
            while _ask(client, source)[0] != target:
                if time.monotonic() > start + 60:
                    raise SystemExit(f"never learnt: {source}")
                time.sleep(_PAUSE / 2)
            waits.append(time.monotonic() - start)
    return waits


def _save(file: Path, text: str) -> None:
    file.with_suffix(".new").write_text(text, encoding="utf-8")
    file.with_suffix(".new").replace(file)


def _client(url: str) -> httpx.Client:
    return httpx.Client(base_url=url, trust_env=False, timeout=600)


def _ask(client: httpx.Client, text: str) -> tuple[str, float]:
    response = client.post("/translate", json={"q": text, "source": "en", "target": "zh"})
    return response.raise_for_status().json()["translatedText"], response.elapsed.total_seconds()
