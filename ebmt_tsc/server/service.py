"""Scheduling requests on one shared model, so that a long one delays few others."""

from __future__ import annotations

import asyncio
import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from ebmt_tsc.config import Search
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.result import Correction, Translation
from ebmt_tsc.segment import Segment
from ebmt_tsc.server.corrections import learn_left, learn_requested, learn_unless_replaced
from ebmt_tsc.server.journal import Journal, Origin, Waiting
from ebmt_tsc.server.pipeline_thread import Lane
from ebmt_tsc.server.watch.watcher import INTERVAL, Watcher

_log = logging.getLogger(__name__)
_T = TypeVar("_T")
_TURN_CHARACTERS = 1000
_FAULT_PAUSE = 10.0


class Service:
    """Corrections are written to the journal on arrival, and then wait for the `engine`.

    Exact matches have a lane of their own, which never parses or searches.
    """

    def __init__(self, folder: Path, search: Search, watched: Sequence[Path] = ()) -> None:
        self.journal = Journal(folder)
        self.engine = Lane(folder, partial(_prepared, folder, search))
        self._recall = Lane(folder, partial(Pipeline, folder, replace(search, adviser=None)))
        self._arrivals = ThreadPoolExecutor(1)
        self._closing = threading.Event()
        self._learn_unanswered()
        watcher = Watcher(watched, self.codes, self.journal)
        self._background = threading.Thread(target=self._follow, args=(watcher,), daemon=True)
        self._background.start()

    @property
    def codes(self) -> tuple[str, str]:
        """The model's languages."""
        return self.engine.pipeline.model.text.codes

    async def run(self, job: Callable[[Pipeline], _T]) -> _T:
        """Do a job with the engine, in its turn."""
        return await asyncio.wrap_future(self.engine.submit(job))

    async def translate(self, texts: Sequence[str], count: int = 1) -> list[list[Translation]]:
        """Return up to `count` translations of each text. A long list takes many turns."""
        found: dict[str, list[Translation]] = {}
        for turn in _turns(list(dict.fromkeys(texts))) if count == 1 else ():
            found |= await asyncio.wrap_future(self._recall.submit(partial(_recalled, turn)))
        for turn in _turns([text for text in dict.fromkeys(texts) if text not in found]):
            found |= await self.run(partial(_translated, turn, count))
        return [found[text] for text in texts]

    async def learn(self, source: str, target: str) -> Correction:
        """Learn a pair, or raise the reason why it was refused."""
        (waiting,) = await self._recorded([(source, target)])
        outcome = await self.run(partial(learn_requested, self.journal, waiting))
        if isinstance(outcome, EbmtError):
            raise outcome
        return outcome

    async def learn_all(self, pairs: Sequence[tuple[str, str]]) -> list[EbmtError]:
        """Learn (source, target) pairs, each in a turn of its own, and return the refusals."""
        outcomes = [
            await self.run(partial(learn_unless_replaced, self.journal, waiting))
            for waiting in await self._recorded(pairs)
        ]
        return [outcome for outcome in outcomes if isinstance(outcome, EbmtError)]

    def close(self) -> None:
        """Finish the requests that are queued. What watched files gave may stay in the journal."""
        self._closing.set()
        self._background.join()
        self._arrivals.shutdown()
        self._recall.close()
        self.engine.close()

    async def _recorded(self, pairs: Sequence[tuple[str, str]]) -> list[Waiting]:
        corrections = [Waiting(Segment(source), target) for source, target in pairs]
        return await asyncio.wrap_future(self._arrivals.submit(self.journal.add, corrections))

    def _follow(self, watcher: Watcher) -> None:
        """Look at the files between any two turns, so that a save overtakes a long backlog."""
        is_busy, reported = True, ""
        while not self._closing.wait(0 if is_busy else INTERVAL):
            try:
                if watcher.poll() or is_busy:
                    is_busy = True
                    job = partial(learn_left, self.journal, (Origin.REVIEWED, Origin.FOUND))
                    is_busy = self.engine.submit(job).result()
            except Exception as error:
                if str(error) != reported:
                    is_known, reported = isinstance(error, EbmtError), str(error)
                    _log.warning("corrections are left waiting: %s", error, exc_info=not is_known)
                self._closing.wait(_FAULT_PAUSE)

    def _learn_unanswered(self) -> None:
        """Learn, before any new request, what the last server was asked to and did not."""
        job = partial(learn_left, self.journal, (Origin.REQUEST, Origin.REQUEST))
        try:
            while self.engine.submit(job).result():
                pass
        except EbmtError as error:
            _log.warning("corrections that were left waiting cannot be learnt yet: %s", error)


def _prepared(folder: Path, search: Search) -> Pipeline:
    pipeline = Pipeline(folder, search)
    pipeline.prepare()
    return pipeline


def _turns(texts: Sequence[str]) -> Iterator[list[str]]:
    turn, size = list[str](), 0
    for text in texts:
        if turn and size + len(text) > _TURN_CHARACTERS:
            yield turn
            turn, size = [], 0
        turn.append(text)
        size += len(text)
    if turn:
        yield turn


def _recalled(texts: list[str], pipeline: Pipeline) -> dict[str, list[Translation]]:
    lines = {text: pipeline.read_one(text) for text in texts}
    return {text: pipeline.translate(lines[text]) for text in texts if pipeline.is_stored(text)}


def _translated(texts: list[str], count: int, pipeline: Pipeline) -> dict[str, list[Translation]]:
    lines = [pipeline.read_one(texts[0])] if len(texts) == 1 else pipeline.read(texts, "text")
    return dict(zip(texts, pipeline.translate_all(lines, count), strict=True))
