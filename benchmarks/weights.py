"""The default weights, fitted on the dev sets of several languages together."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from benchmarks.localised import GODOT, PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH
from benchmarks.measure import EBMT, print_table, run_command
from ebmt_tsc.decoding.reading import parse_together, read_line
from ebmt_tsc.evaluation.bleu_statistics import bleu
from ebmt_tsc.evaluation.tuning import Pool, fit
from ebmt_tsc.memory.corrections import Corrections
from ebmt_tsc.memory.lookup import Memory
from ebmt_tsc.store.model import open_model
from ebmt_tsc.tsc.chart.weights import DEFAULT_WEIGHTS, default_weights

_SETS = (*GODOT[:4], PYTHON_DOCS, TATOEBA_DE, TATOEBA_ZH)
_LONGEST = 45
"""A longer line is a paragraph, whose sentences would be searched one by one."""


def weights() -> None:
    """Fit the weights on all the dev sets together, from the present ones, and print them."""
    _print_fit({data.name: _pool(*data.larger_dev()) for data in _SETS}, DEFAULT_WEIGHTS)


def unparsed_weights() -> None:
    """The same for sources with no parser: three sets into English, and English as Scots."""
    pools = {}
    for data in (*GODOT[:2], TATOEBA_DE, TATOEBA_ZH):
        _, *dev = data.larger_dev()
        files = data.kept() if data in GODOT else data.memory()
        codes = ["sco", data.language]
        if data is not TATOEBA_ZH:
            files, dev, codes = files[::-1], dev[::-1], [data.language, "en"]
        model, languages = (
            data.scratch / "unparsed",
            ("--source-lang", codes[0], "--target-lang", codes[1]),
        )
        run_command([*EBMT, "build", *files, "--model", model, *languages])
        pools[data.name] = _pool(model, *dev)
    _print_fit(pools, default_weights(open_model(model)))


def _print_fit(pools: Mapping[str, Pool], now: Mapping[str, float]) -> None:
    fitted = fit(list(pools.values()), now)
    rows = [
        [name, *(f"{bleu(pool.decode(w).sum(axis=0)):.2f}" for w in (now, fitted))]
        for name, pool in pools.items()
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
