"""The component evaluation of Liu et al. (2005), table 2, on any model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations
from pathlib import Path

from ebmt_tsc.config import Config
from ebmt_tsc.decoding.assemble import engine_translation
from ebmt_tsc.decoding.reading import Line
from ebmt_tsc.evaluation.held_out import read_held_out
from ebmt_tsc.evaluation.metrics import Scores, score
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards, shards_of
from ebmt_tsc.store.model import open_model
from ebmt_tsc.tsc.paper.decoder import PaperDecoder
from ebmt_tsc.tsc.paper.generation import Factors

_SHARD = 1000


@dataclass(frozen=True)
class Variant:
    """A row of table 2, with the NIST score that the paper gives it on its own corpus."""

    name: str
    factors: Factors
    published_nist: float


TABLE_2 = (
    Variant("Baseline", Factors(language_model=False, boundary_words=False), 4.7722),
    Variant("LM + BW", Factors(translation_probability=False, matching_score=False), 4.6611),
    Variant("LM + TM + BW", Factors(matching_score=False), 5.0429),
    Variant("LM + TM + MS", Factors(boundary_words=False), 4.8174),
    Variant("LM + TM + MS + BW", Factors(), 5.2577),
)


def run_ablation(config: Config, jobs: int) -> list[Scores]:
    """Return the scores of each row of `TABLE_2` on the config's test set."""
    model = open_model(config.model_folder)
    lines, references = read_held_out(model, config.test, "test", config.corpus.encoding)
    shards = shards_of(lines, _SHARD)
    done = map_shards(partial(_translate, model.folder), shards, jobs)
    rows = chain.from_iterable(with_progress(done, len(shards), "translating"))
    return [score(output, references, model.text.target_lang) for output in zip(*rows, strict=True)]


def format_ablation(scores: Sequence[Scores]) -> Iterator[str]:
    """Yield the table, then each pair of rows whose order by NIST is not the paper's."""
    yield f"{'method':<19}{'NIST':>8}{'BLEU':>8}{'chrF':>8}{'NIST in the paper':>20}"
    rows = list(zip(TABLE_2, scores, strict=True))
    for variant, s in rows:
        ours = f"{s.nist:8.4f}{s.bleu:8.2f}{s.chrf:8.2f}"
        yield f"{variant.name:<19}{ours}{variant.published_nist:20.4f}"
    by_paper = sorted(rows, key=lambda row: row[0].published_nist)
    swapped = [(a, b) for (a, s), (b, t) in combinations(by_paper, 2) if s.nist >= t.nist]
    for lower, higher in swapped:
        yield f"The order differs: only the paper has {higher.name} above {lower.name}."
    if not swapped:
        yield "The order by NIST is the paper's."


def _translate(folder: Path, lines: Sequence[Line]) -> list[list[str]]:
    """Return each line's translation by each variant. They share the line's TSC forest."""
    model = open_model(folder)
    decoder = PaperDecoder(model)
    variants = [decoder.variant(row.factors) for row in TABLE_2]
    return [[engine_translation(model, each, line).text for each in variants] for line in lines]
