"""Learning the corrections that wait in the journal. Each function is one turn of the engine."""

from __future__ import annotations

import logging
import time

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.learning.stored.database import StorageError
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.result import Correction
from ebmt_tsc.server.journal import Journal, Origin, Waiting

_log = logging.getLogger(__name__)
_TURN_SECONDS, _TURN_CORRECTIONS = 0.05, 200


def learn_requested(
    journal: Journal, waiting: Waiting, pipeline: Pipeline
) -> Correction | EbmtError:
    """Learn a correction, or return why it is refused. A fault of the disk leaves it waiting."""
    try:
        outcome: Correction | EbmtError = pipeline.learn(
            pipeline.read_one(waiting.segment), waiting.target
        )
    except StorageError:
        raise
    except EbmtError as error:
        outcome = error
    except Exception:
        journal.remove([waiting])
        raise
    journal.remove([waiting])
    return outcome


def learn_unless_replaced(
    journal: Journal, waiting: Waiting, pipeline: Pipeline
) -> Correction | EbmtError | None:
    """Learn one of a long list, which a later request may have overtaken."""
    return learn_requested(journal, waiting, pipeline) if journal.holds(waiting) else None


def learn_left(journal: Journal, origins: tuple[Origin, Origin], pipeline: Pipeline) -> bool:
    """Learn some of those that no request is waiting for, and return whether there were any."""
    deadline, done = time.monotonic() + _TURN_SECONDS, []
    for waiting in journal.waiting(origins, _TURN_CORRECTIONS):
        place = waiting.place or "a correction that was left waiting"
        try:
            _learn_if_news(waiting, pipeline)
        except StorageError:
            raise
        except EbmtError as error:
            _log.warning("%s: not learnt: %s", place, error)
        except Exception:  # or it would stop every later one, and again at each start
            _log.exception("%s: not learnt", place)
        done.append(waiting)
        if time.monotonic() > deadline:
            break
    if done:
        journal.remove(done)
    return bool(done)


def _learn_if_news(waiting: Waiting, pipeline: Pipeline) -> None:
    """A file's translation that is just what we would give may be our own, and was not marked."""
    segment, target, origin, *_ = waiting
    line = pipeline.read_one(segment)
    if origin is Origin.FOUND and (stored := pipeline.memory.exact(segment)):
        is_its_own = stored.context in ("", segment.context) and stored.holds_for(segment)
        if stored.is_correction() and is_its_own:
            return
    may_be_ours = origin in (Origin.WRITTEN, Origin.FOUND)
    if may_be_ours and pipeline.translate(line, explained=False)[0].text == target:
        return
    if not pipeline.has_learnt(segment, target):
        pipeline.learn(line, target)
