"""Fitting the adviser's weights, and timing it beside its model alone.

python -m benchmarks.adviser collect MODEL SOURCE REFERENCE POOL   # adds candidates to POOL
python -m benchmarks.adviser fit POOL...                           # one pool for each dev set
python -m benchmarks.adviser time MODEL SOURCE                     # needs transformers
"""

from __future__ import annotations

import json
import math
import time
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
from babel import Locale
from sacrebleu.metrics import CHRF
from sacrebleu.tokenizers.tokenizer_13a import Tokenizer13a

from benchmarks.confidence import logistic_weights
from ebmt_tsc.adviser.advice import DRAFTS, confidence_scores, nearness
from ebmt_tsc.adviser.loading import NeuralModel, load
from ebmt_tsc.adviser.weights import WEIGHTS
from ebmt_tsc.config import Search
from ebmt_tsc.decoding.assemble import write
from ebmt_tsc.evaluation.bleu_statistics import References, bleu
from ebmt_tsc.markup.placeholders import kind_of, split_at_placeholders
from ebmt_tsc.pipeline import Pipeline
from ebmt_tsc.text.lines import read_lines

_ADVISER = "google-t5/t5-small"
_START = np.array(list(WEIGHTS.values()))
_SHARPNESS, _PULL, _STEP, _FOLDS = 0.7, 0.5, 0.25, 3
_COLLECTED, _BEAM, _LONGEST = 16, 4, 300
_CHOSEN = ("likelihood", "settled", "unigram_required", "ngram_required", "spare_marks", "negation")
"""The first sets the scale. The others guard against faults, for which BLEU cares too little."""
_BANDS = {"70-99": (0.7, 1.0), "50-69": (0.5, 0.7), "under 50": (0.0, 0.5)}
_PATH = click.Path(path_type=Path)
_split = Tokenizer13a()


class Pool(NamedTuple):
    """By line and candidate, the engine's own first. `absent` is very low past a line's last."""

    features: np.ndarray
    statistics: np.ndarray
    absent: np.ndarray
    match: np.ndarray

    def chosen(self, weights: np.ndarray) -> np.ndarray:
        best = (self.features @ weights + self.absent).argmax(axis=1)
        return self.statistics[np.arange(len(best)), best]

    def part(self, lines: np.ndarray) -> Pool:
        return Pool(*(array[lines] for array in self))


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command()
@click.argument("paths", nargs=4, type=_PATH)
def collect(paths: Sequence[Path]) -> None:
    """Append each line's candidates, passage by passage, as JSON."""
    model, source, reference, pool = paths
    pipeline = Pipeline(model, Search(adviser=_ADVISER))
    lines = pipeline.read(read_lines(source), "text")
    with pool.open("a", encoding="utf-8") as file:
        for line, wanted in zip(lines, read_lines(reference), strict=True):
            if pipeline.memory.exact(line.segment):
                continue
            passages, whole = [], pipeline.passages.of(line)
            for passage in whole:
                drafts, found = pipeline.passages.recalled(passage), []
                if not drafts:
                    drafts = pipeline.passages.searched(passage, DRAFTS)
                    found = pipeline.adviser.candidates(passage, whole, drafts, _COLLECTED)
                passages.append(
                    [
                        (
                            write(pipeline.model, own, passage.words, passage.segment.text).text,
                            counts,
                        )
                        for own, counts in found or [(drafts[0], {})]
                    ]
                )
            entry = {
                "words": line.words(),
                "reference": wanted,
                "passages": passages,
                "match": nearness(whole),
            }
            print(json.dumps(entry), file=file, flush=True)


@main.command()
@click.argument("files", nargs=-1, type=_PATH)
def fit(files: Sequence[Path]) -> None:
    """Print BLEU, also on lines held out of the fit; then the weights, and the confidence's."""
    entries = [list(map(json.loads, read_lines(file))) for file in files]
    pools = list(map(_pool, entries))
    held_out = np.zeros((len(pools), 10))
    for fold in range(_FOLDS):
        chosen = [np.arange(len(pool.absent)) // 5 % _FOLDS == fold for pool in pools]
        weights = _fitted([pool.part(~own) for pool, own in zip(pools, chosen, strict=True)])
        held_out += [p.chosen(weights)[own].sum(0) for p, own in zip(pools, chosen, strict=True)]
    weights = _fitted(pools)
    for file, pool, unseen in zip(files, pools, held_out, strict=True):
        alone, now = pool.statistics[:, 0].sum(0), pool.chosen(_START).sum(0)
        scores = bleu(np.array([alone, now, unseen, pool.chosen(weights).sum(0)])).round(2)
        print(file, "alone, now, held out, fitted:", *scores)
        for band, (least, most) in _BANDS.items():
            own = pool.part((pool.match >= least) & (pool.match < most))
            both = np.array([own.statistics[:, 0].sum(0), own.chosen(weights).sum(0)])
            print(f"  {band}, {len(own.match)} lines, alone and fitted:", *bleu(both).round(2))
    print(dict(zip(WEIGHTS, weights.round(2).tolist(), strict=True)))
    rows, scores = zip(*(row for own in entries for row in _judged(own, weights)), strict=True)
    fitted = logistic_weights(np.array([list(row.values()) for row in rows]), np.array(scores))
    print(dict(zip(rows[0], fitted.round(2).tolist(), strict=True)))


@main.command("time")
@click.argument("model", type=_PATH)
@click.argument("source", type=_PATH)
def timed(model: Path, source: Path) -> None:
    """Print CPU seconds after loading: ours, and the model's alone with a beam of 4.

    It runs alone on our network, and by `generate` in sorted batches of 16.
    """
    import torch
    from transformers import AutoModelForSeq2SeqLM, AutoTokenizer

    torch.set_num_threads(1)
    lines, pipeline = read_lines(source), Pipeline(model, Search(adviser=_ADVISER))
    pipeline.prepare()
    started = time.process_time()
    for line in pipeline.read(lines, "text"):
        pipeline.translate(line)
    ours = time.process_time() - started
    neural = load(_ADVISER, *pipeline.model.text.codes)
    started = time.process_time()
    for line in lines:
        _unsteered(neural, line)
    plain = time.process_time() - started
    tokeniser = AutoTokenizer.from_pretrained(_ADVISER)
    alone = AutoModelForSeq2SeqLM.from_pretrained(_ADVISER, use_safetensors=True)
    prompt = f"translate English to {Locale(pipeline.model.text.target_lang).english_name}: "
    prompts, started = sorted((prompt + line for line in lines), key=len), time.process_time()
    for first in range(0, len(prompts), 16):
        batch = tokeniser(prompts[first : first + 16], return_tensors="pt", padding=True)
        alone.generate(**batch, num_beams=_BEAM, max_new_tokens=_LONGEST, early_stopping=True)
    theirs = time.process_time() - started
    print(f"{len(lines)} lines with the adviser: {ours:.1f} s")
    for name, seconds in (("our network", plain), ("generate", theirs)):
        print(f"alone, by {name}: {seconds:.1f} s, ratio {ours / seconds:.2f}")


def _unsteered(neural: NeuralModel, line: str) -> None:
    """Search as `generate` does, until as many translations have ended as the beam is wide."""
    decoding, network, ended = neural.decoding(neural.source.of(line)), neural.network, 0
    parents, pieces, scores = [0], [network.start], np.zeros(1, np.float32)
    for _ in range(_LONGEST):
        logits, _ = decoding.step(parents, pieces)
        logits -= logits.max(axis=1, keepdims=True)
        totals = (logits + (scores - np.log(np.exp(logits).sum(axis=1)))[:, None]).ravel()
        best = np.argpartition(totals, -2 * _BEAM)[-2 * _BEAM :]
        best = best[np.argsort(-totals[best])]
        ends = best % logits.shape[1] == network.end
        if (ended := ended + ends[:_BEAM].sum()) >= _BEAM:
            return
        best = best[~ends][:_BEAM]
        parents, pieces = (own.tolist() for own in np.divmod(best, logits.shape[1]))
        scores = totals[best]


def _vector(features: dict[str, float]) -> np.ndarray:
    return np.array([features.get(name, 0.0) for name in WEIGHTS])


def _words(text: str) -> list[str]:
    """A span of code is one word."""
    parts = (
        plain + (f"X{zlib.crc32(own.encode())}" if kind_of(own) == "code" else own)
        for plain, slot in split_at_placeholders(text)
        for own in [slot.text if slot else ""]
    )
    return _split("".join(parts).replace("’", "'")).split()


def _pool(entries: Sequence[dict]) -> Pool:
    """A line of several passages varies one at a time."""
    lines: dict[str, dict[str, np.ndarray]] = {}
    for entry in entries:
        passages = [[(text, _vector(own)) for text, own in found] for found in entry["passages"]]
        best = [max(found, key=lambda candidate: candidate[1] @ _START) for found in passages]
        varied = [[*best[:n], c, *best[n + 1 :]] for n, found in enumerate(passages) for c in found]
        known = lines.setdefault(entry["reference"], {})
        for parts in ([found[0] for found in passages], *varied):
            known.setdefault(" ".join(text for text, _ in parts), sum(own for _, own in parts))
    shape = len(lines), max(map(len, lines.values()))
    match = {entry["reference"]: entry["match"] for entry in entries}
    empty = np.zeros((*shape, len(WEIGHTS))), np.zeros((*shape, 10)), np.full(shape, -1e9)
    pool = Pool(*empty, np.array(list(match.values())))
    for i, (reference, known) in enumerate(lines.items()):
        wanted, centre = References([_words(reference)]), np.mean(list(known.values()), axis=0)
        for j, (text, features) in enumerate(known.items()):
            pool.features[i, j], pool.absent[i, j] = features - centre, 0
            pool.statistics[i, j] = wanted.statistics(_words(text))
    return pool


def _fitted(pools: Sequence[Pool]) -> np.ndarray:
    """Climb the mean over the sets of ln expected BLEU, with a pull towards today's weights."""
    spread = np.mean([pool.features[pool.absent == 0].std(axis=0) for pool in pools], axis=0) + 0.3
    weights, momentum = _START.copy(), np.zeros(len(_START))
    is_free = np.array([name not in _CHOSEN for name in WEIGHTS])
    for _ in range(100):
        gradient = np.mean([_gradient(pool, weights) for pool in pools], axis=0)
        momentum = 0.8 * momentum + gradient / spread - _PULL * (weights - _START) * spread
        weights += _STEP * momentum / spread * is_free
    return weights


def _gradient(pool: Pool, weights: np.ndarray) -> np.ndarray:
    scores = _SHARPNESS * pool.features @ weights + pool.absent
    shares = np.exp(scores - scores.max(axis=1, keepdims=True))
    shares /= shares.sum(axis=1, keepdims=True)
    counts = np.tensordot(shares, pool.statistics, 2) + 0.1
    too_short = 0.5 - 0.5 * np.tanh(50 * (counts[0] / counts[1] - 1))
    worth = np.r_[too_short * counts[1] / counts[0] ** 2, 0, 0.25 / counts[2:6], -0.25 / counts[6:]]
    gains = 100 * pool.statistics @ worth
    gains -= (shares * gains).sum(axis=1, keepdims=True)
    return _SHARPNESS * np.tensordot(shares * gains, pool.features, 2)


def _judged(entries: Sequence[dict], weights: np.ndarray) -> Iterator[tuple[dict, float]]:
    """Yield the confidence's features and the chrF of each advised line of one passage."""
    chrf = CHRF()
    for entry in (entry for entry in entries if len(entry["passages"]) == 1):
        text, features = max(entry["passages"][0], key=lambda found: _vector(found[1]) @ weights)
        if features and not features["ours"]:
            row = {"one": 1.0, "log_length": math.log(len(entry["words"]))}
            score = chrf.sentence_score(text, [entry["reference"]]).score / 100
            yield row | confidence_scores(features), score


if __name__ == "__main__":
    main()
