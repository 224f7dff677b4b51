"""What corrections gain in their own domain, and cost in another."""

from __future__ import annotations

import gc
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from benchmarks.localised import TATOEBA_ZH
from benchmarks.measure import EBMT, print_table, run_command
from benchmarks.systems import DATA, LANGUAGES, SCRATCH, score_test, tuned, view
from ebmt_tsc import EbmtError, Translator
from ebmt_tsc.config import Search
from ebmt_tsc.evaluation.metrics import score
from ebmt_tsc.evaluation.significance import paired_bootstrap
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.pair_files import read_pairs
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.text.lines import read_lines

_DJANGO = DATA / "memories" / "django-docs-zh"
_HELD_OUT = _DJANGO / "intro.po", _DJANGO / "faq.po"
"""The margins were fitted on howto.po, which is neither here nor in the model."""


def post_editing() -> None:
    """Translate each held-out segment in document order, then learn its reference."""
    manual = SCRATCH / "django-topics"
    run_command([*EBMT, "build", _DJANGO / "topics.po", "--model", manual, *LANGUAGES])
    pairs, rows = _pairs(_HELD_OUT), []
    references = [[target for _, target in pairs]]
    for name, model in (("Django's topics", manual), ("Tatoeba", TATOEBA_ZH.model())):
        translator = Translator.load(view(model))
        static = [result.text for result in translator.translate_all([s for s, _ in pairs])]
        learning, seconds = [], []
        for source, target in pairs:
            learning.append(translator.translate(source).text)
            seconds.append(_learn(translator, source, target))
        lead = paired_bootstrap(learning, static, references, "zh")
        scores = score(learning, references, "zh").bleu, lead.other_bleu
        row = [name, *(f"{bleu:.2f}" for bleu in scores), f"{lead.p_value:.4f}"]
        rows.append([*row, _milliseconds(seconds)])
    header = ["model of", "learning", "static", "p", "CPU ms to learn"]
    print_table(f"Post-editing {len(pairs)} segments", header, rows)


def interference() -> None:
    """Learn 1,000 pairs, none translated before, and decode Tatoeba with and without them."""
    config, rows = tuned("tatoeba"), []
    plain = Pipeline(config.model, Search())
    lines = list(plain.read(read_lines(config.test.source), "text"))
    dev = zip(read_lines(config.dev.source), read_lines(config.dev.references[0]), strict=True)
    for name, pairs in (
        ("Django's manual", _pairs(_HELD_OUT)[:1000]),
        ("OmegaT", _pairs([DATA / "memories" / "omegat-zh"])[::10][:1000]),
        ("Tatoeba's dev", list(dev)),
    ):
        translator = Translator.load(folder := view(config.model))
        waits = [_learn(translator, *pair) for pair in pairs]
        pipelines = Pipeline(config.model, Search()), Pipeline(folder, Search())
        gc.freeze()  # as `decode` does once it has loaded
        outputs, seconds = ([], []), [0.0, 0.0]
        for number, line in enumerate(lines):  # in turns, so that both meet the same noise
            for n in (0, 1) if number % 2 else (1, 0):
                started = time.process_time()
                outputs[n].append(pipelines[n].translate(line)[0].text)
                seconds[n] += time.process_time() - started
        before, after = (score_test(config, output).bleu for output in outputs)
        changed = sum(map(str.__ne__, *outputs))
        ratio = f"{seconds[1] / seconds[0]:.2f}"
        rows.append([name, f"{before:.2f}", f"{after:.2f}", changed, ratio, _milliseconds(waits)])
    header = [
        "corrections",
        "BLEU before",
        "after",
        "lines changed",
        "time ratio",
        "CPU ms to learn",
    ]
    print_table("Tatoeba after 1,000 corrections", header, rows)


def _pairs(paths: Sequence[Path]) -> list[tuple[str, str]]:
    return [(e.source, e.target) for _, e in read_pairs(paths, Languages("en", "zh"), None)]


def _learn(translator: Translator, source: str, target: str) -> float:
    started = time.process_time()
    with suppress(EbmtError):  # a segment that is too long, or of tags alone
        translator.learn(source, target)
    return time.process_time() - started


def _milliseconds(seconds: Sequence[float]) -> str:
    """Return the median and the 95th percentile."""
    return "{:.0f} / {:.0f}".format(*np.percentile(seconds, [50, 95]) * 1000)
