"""The default weights, fitted on the dev sets of several languages together."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from benchmarks.localised import GODOT, PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH
from benchmarks.measure import print_table
from ebmt_tsc.decoding.reading import parse_together, read_line
from ebmt_tsc.evaluation.bleu_statistics import bleu
from ebmt_tsc.evaluation.tuning import Pool, fit
from ebmt_tsc.memory.corrections import Corrections
from ebmt_tsc.memory.lookup import Memory
from ebmt_tsc.store.model import open_model
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS

_SETS = (*GODOT[:4], PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH)
_LONGEST = 45
"""A longer line is a paragraph, whose sentences would be searched one by one."""


def weights() -> None:
    """Fit the weights on all the dev sets together, from the present ones, and print them."""
    pools = [_pool(*data.larger_dev()) for data in _SETS]
    fitted = fit(pools, DEFAULT_WEIGHTS)
    rows = [
        [data.name, *(f"{bleu(pool.decode(w).sum(axis=0)):.2f}" for w in (DEFAULT_WEIGHTS, fitted))]
        for data, pool in zip(_SETS, pools, strict=True)
    ]
    print_table("Weights", ["dev set", "BLEU now", "BLEU as fitted"], rows)
    print("", *(f'    "{name}": {value:.2f},' for name, value in fitted.items()), sep="\n")


def _pool(folder: Path, sources: Sequence[str], targets: Sequence[str]) -> Pool:
    """Leave out the lines that the memory answers without a search."""
    model = open_model(folder)
    table = Memory(model, Corrections()).table
    pairs = [(read_line(model, s, "text"), t) for s, t in zip(sources, targets, strict=True)]
    new = [p for p in pairs if len(p[0].words()) <= _LONGEST and not table.with_gist(p[0].words())]
    parse_together(model, (sentence for line, _ in new for sentence in line.sentences))
    return Pool(model, [line for line, _ in new], [[target for _, target in new]])
