"""One model shared by all requests, so that a long one holds up as few others as it can."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

from ebmt_tsc.config import Search
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.learning.stored.database import StorageError
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.result import Correction, Translation
from ebmt_tsc.server.journal import Journal
from ebmt_tsc.server.lane import Lane

_log = logging.getLogger(__name__)
_T = TypeVar("_T")
_TURN_CHARACTERS = 1000


class Service:
    """Corrections are written to the journal on arrival, and then wait for the `engine`."""

    def __init__(self, folder: Path, search: Search) -> None:
        self.journal = Journal(folder)
        self.engine = Lane(folder, partial(_prepared, folder, search))
        self._arrivals = ThreadPoolExecutor(1)
        self._learn_left_over()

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
        for turn in _turns([text for text in dict.fromkeys(texts) if text not in found]):
            found |= await self.run(partial(_translated, turn, count))
        return [found[text] for text in texts]

    async def learn(self, pairs: Sequence[tuple[str, str]]) -> list[Correction | EbmtError]:
        """Learn (source, target) pairs, each in a turn of its own, or say why one was refused."""
        numbers = await asyncio.wrap_future(self._arrivals.submit(self.journal.add_waiting, pairs))
        return [
            await self.run(partial(self._learn, number, *pair))
            for number, pair in zip(numbers, pairs, strict=True)
        ]

    async def learn_one(self, source: str, target: str) -> Correction:
        """Learn a pair, or raise the reason why it was refused."""
        (outcome,) = await self.learn([(source, target)])
        if isinstance(outcome, EbmtError):
            raise outcome
        return outcome

    def close(self) -> None:
        """Finish the work that is queued."""
        self._arrivals.shutdown()
        self.engine.close()

    def _learn(
        self, number: int, source: str, target: str, pipeline: Pipeline
    ) -> Correction | EbmtError:
        """Only a fault of the disk leaves the correction in the journal."""
        try:
            outcome: Correction | EbmtError = pipeline.learn(pipeline.read_one(source), target)
        except StorageError:
            raise
        except EbmtError as error:
            outcome = error
        except Exception:
            self.journal.remove_waiting(number)
            raise
        self.journal.remove_waiting(number)
        return outcome

    def _learn_left_over(self) -> None:
        try:
            for row in self.journal.waiting():
                outcome = self.engine.submit(partial(self._learn, *row)).result()
                if isinstance(outcome, EbmtError):
                    _log.warning("a correction that was left waiting is refused: %s", outcome)
        except StorageError as error:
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


def _translated(texts: list[str], count: int, pipeline: Pipeline) -> dict[str, list[Translation]]:
    lines = [pipeline.read_one(texts[0])] if len(texts) == 1 else pipeline.read(texts, "text")
    return {text: pipeline.translate(line, count) for text, line in zip(texts, lines, strict=True)}
