"""The stage that makes the language models."""

from __future__ import annotations

import logging
import operator
import shutil
from collections.abc import Callable, Iterator
from functools import partial

from ebmt_tsc.build.plan import StageFiles
from ebmt_tsc.build.stage_text import read_classed, read_tokens, working_in
from ebmt_tsc.build.tokens import tokenise_lines
from ebmt_tsc.config import Config, primary_language
from ebmt_tsc.formats.arpa import format_arpa, without_separators
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lm.kneser_ney import FALLBACK_DISCOUNTS, estimate
from ebmt_tsc.lm.model import LanguageModel
from ebmt_tsc.lm.table import make_table
from ebmt_tsc.parallel.shards import map_shards
from ebmt_tsc.store import arrays
from ebmt_tsc.text.lines import iter_lines
from ebmt_tsc.text.scripts import units
from ebmt_tsc.text.tokenise import split_tokens
from ebmt_tsc.text.writing import replacing, write_lines

_log = logging.getLogger(__name__)
_UNIT_ORDER = 6


def make_lm(config: Config, files: StageFiles, jobs: int) -> str:
    """Estimate or import the ARPA model, which is of the words as they are written.

    The chart search's tables are of the classed words: one like it, and a longer one over units.
    """
    with working_in(files):
        more = Packed(filter(None, _further_text(config, jobs)))
        tasks = [
            partial(_run, write, config, files, more) for write in (_write_arpa, _write_tables)
        ]
        (summary, guessed), _ = map_shards(operator.call, tasks, jobs)
    if guessed:
        message = "lm: too little varied text for discounts of order %s; using 0.5, 1, 1.5"
        _log.warning(message, ", ".join(map(str, guessed)))
    return summary


def _further_text(config: Config, jobs: int) -> Iterator[list[str]]:
    lines = (line for path in config.lm.text for line in iter_lines(path, config.corpus.encoding))
    if config.corpus.tokenized:
        return map(split_tokens, lines)
    return tokenise_lines(lines, primary_language(config.target_lang), jobs)


def _run(
    write: Callable[[Config, StageFiles, Packed[str]], tuple[str, list[int]]],
    config: Config,
    files: StageFiles,
    more: Packed[str],
) -> tuple[str, list[int]]:
    with working_in(files):
        return write(config, files, more)


def _write_arpa(config: Config, files: StageFiles, more: Packed[str]) -> tuple[str, list[int]]:
    """Return a summary, and the orders whose discounts could not be estimated."""
    if config.lm.file:
        order = LanguageModel(config.lm.file).order
        with replacing(files.lm) as temporary:
            shutil.copyfile(config.lm.file, temporary)
        return f"imported, order {order}", []
    text = read_tokens(files.target).followed_by(more)
    model = estimate(text.mapped(without_separators), config.lm.order)
    write_lines(files.lm, format_arpa(model.orders, model.words))
    counts = " / ".join(str(len(order.word)) for order in model.orders)
    return f"{counts} n-grams", [
        n for n, d in enumerate(model.discounts, 1) if d is FALLBACK_DISCOUNTS
    ]


def _write_tables(config: Config, files: StageFiles, more: Packed[str]) -> tuple[str, list[int]]:
    """Write the two fields of `Tables`."""
    sentences = read_classed(config, files, more).targets
    files.tables.mkdir(exist_ok=True)
    main = None if config.lm.file else estimate(sentences, config.lm.order)
    arrays.save(make_table(main), files.tables, "words.")
    del main
    arrays.save(make_table(estimate(sentences.cut(units), _UNIT_ORDER)), files.tables, "units.")
    return "", []
