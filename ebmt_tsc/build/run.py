"""Running the stages that are stale."""

from __future__ import annotations

import logging
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from ebmt_tsc.build import stages
from ebmt_tsc.build.folder import claimed
from ebmt_tsc.build.language_models import make_lm
from ebmt_tsc.build.plan import Stage, StageFiles, plan
from ebmt_tsc.build.stage_text import working_in
from ebmt_tsc.build.tokens import make_tokens
from ebmt_tsc.config import Config
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.learning.stored.database import Database
from ebmt_tsc.store.model import open_model

_log = logging.getLogger(__name__)
_MAKERS = {
    "tokens": make_tokens,
    "background": stages.make_background,
    "trees": stages.make_trees,
    "links": stages.make_links,
    "words": stages.make_words,
    "lm": make_lm,
    "store": stages.make_model,
}


def build(config: Config, jobs: int, only: str | None = None) -> None:
    """Bring the model up to date, or run `only` one stage."""
    wanted = [stage for stage in plan(config) if only in (None, stage.name)]
    if not wanted:
        raise EbmtError("no background is named; give --background, or corpus.background")
    for file in (file for stage in wanted for file in stage.given if file):
        if not file.exists():
            raise EbmtError.at(file, None, "does not exist")
    # Importing trees and links takes one core, so the language models are made meanwhile.
    overlaps = jobs > 1 and config.corpus.trees and config.corpus.alignments
    files = StageFiles.of(config)
    with claimed(config.model_folder), working_in(files), ThreadPoolExecutor(1) as thread:
        languages = Languages(config.source_lang, config.target_lang)
        Database(config.model_folder, languages).require_languages()
        aside: Future[None] | None = None
        for stage in wanted:
            if stage.name == "lm" and overlaps:
                aside = thread.submit(_run, stage, config, jobs)
                continue
            if stage.name == "store" and aside:
                aside.result()
            _run(stage, config, jobs)
        if aside:
            aside.result()


def _run(stage: Stage, config: Config, jobs: int) -> None:
    for earlier in stage.earlier:
        if not all(file.exists() for file in earlier.outputs):
            raise EbmtError(f"stage {stage.name} needs stage {earlier.name}; run that first")
        recorded = earlier.record.read_text(errors="replace") if earlier.record.exists() else ""
        if not earlier.earlier and recorded and not recorded.startswith(earlier.fingerprint()):
            cause = "was run on another corpus, or the corpus has changed; build again"
            raise EbmtError.at(earlier.outputs[0], None, f"stage {earlier.name} {cause}")
    if stage.is_current() and (stage.name != "store" or _opens(config.model_folder)):
        stage.outputs[0].touch()
        _log.info("%s: up to date", stage.name)
        return
    started, fingerprint = time.monotonic(), stage.fingerprint()
    summary = _MAKERS[stage.name](config, StageFiles.of(config), jobs)
    stage.record.write_bytes(stage.receipt(fingerprint))
    _log.info("%s: %s (%.1f s)", stage.name, summary, time.monotonic() - started)


def _opens(folder: Path) -> bool:
    try:
        open_model(folder)
    except EbmtError:
        return False
    return True
