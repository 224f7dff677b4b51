"""Why equation 6 can lose to the TSC paper's baseline: the candidates, or the language model."""

from __future__ import annotations

from itertools import chain

from benchmarks.measure import print_table
from benchmarks.systems import SCRATCH, built
from ebmt_tsc.build.plan import StageFiles
from ebmt_tsc.build.stage_text import read_tokens
from ebmt_tsc.build.tokens import tokenise_lines
from ebmt_tsc.config import Config
from ebmt_tsc.decoding.assemble import engine_translation
from ebmt_tsc.evaluation.held_out import read_held_out
from ebmt_tsc.evaluation.metrics import score, tokeniser
from ebmt_tsc.formats.arpa import format_arpa, without_separators
from ebmt_tsc.lm.kneser_ney import estimate
from ebmt_tsc.lm.model import LanguageModel
from ebmt_tsc.store.model import open_model
from ebmt_tsc.text.writing import write_lines
from ebmt_tsc.tsc.paper.decoder import PaperDecoder
from ebmt_tsc.tsc.paper.generation import Factors

_LINES = 300


def candidates(config: Config | None = None) -> None:
    """Print the dev scores of each choice of candidates, and with a model of the references."""
    config = config or built("tatoeba")
    model, language = open_model(config.model_folder), config.target_lang
    lines, references = read_held_out(model, config.dev, "dev", None)
    lines, references = lines[:_LINES], [each[:_LINES] for each in references]
    decoder, informed = PaperDecoder(model), _with_references(config, references[0])
    every = Factors(same_words=False, least_share=0)
    variants = {
        "the baseline": decoder.variant(Factors(language_model=False, boundary_words=False)),
        "all candidates": decoder.variant(every),
        "those with the same words": decoder.variant(Factors(least_share=0)),
        "those with frequent strings": decoder.variant(Factors(same_words=False)),
        "both": decoder,
        "all, references in the language model": decoder.variant(every, informed),
        "both, references in the language model": decoder.variant(Factors(), informed),
    }
    texts = [[engine_translation(model, v, line).text for v in variants.values()] for line in lines]
    rows, split = [], tokeniser(language)
    for name, output in zip(variants, zip(*texts, strict=True), strict=True):
        s = score(output, references, language)
        ours, theirs = (sum(len(split(line)) for line in text) for text in (output, references[0]))
        rows.append([name, f"{s.nist:.2f}", f"{s.bleu:.2f}", f"{ours / theirs:.2f}"])
    print_table("TSC candidates", ["generation from", "NIST", "BLEU", "length"], rows)


def _with_references(config: Config, references: list[str]) -> LanguageModel:
    """Return an upper bound for any larger language model."""
    text = chain(
        read_tokens(StageFiles.of(config).target), tokenise_lines(references, config.target_lang, 1)
    )
    found = estimate((list(map(without_separators, words)) for words in text), config.lm.order)
    SCRATCH.mkdir(parents=True, exist_ok=True)
    write_lines(path := SCRATCH / "with-references.arpa", format_arpa(found.orders, found.words))
    return LanguageModel(path)
