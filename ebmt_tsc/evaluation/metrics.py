"""NIST, BLEU and chrF of a file of translations."""

from __future__ import annotations

import string
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from sacrebleu.metrics.bleu import BLEU
from sacrebleu.metrics.chrf import CHRF

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.evaluation.nist import nist
from ebmt_tsc.languages import records
from ebmt_tsc.text.lines import read_lines

_FOLD_ASCII = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


@dataclass(frozen=True)
class Scores:
    """The three scores, and a signature that says how each was computed."""

    nist: float
    bleu: float
    chrf: float
    signatures: dict[str, str]


def bleu_metric(language: str) -> BLEU:
    """Return sacreBLEU's metric with a tokeniser that suits `language`."""
    if (name := records.language(language).bleu_tokeniser) == "char":
        return BLEU(tokenize="char")
    return BLEU(tokenize=name, force=True)


def tokeniser(language: str) -> Callable[[str], list[str]]:
    """Return the function that gives a line's tokens for scoring."""
    spaced = bleu_metric(language).tokenizer
    return lambda line: spaced(line.rstrip()).split()


def score(hypotheses: Sequence[str], references: Sequence[Sequence[str]], language: str) -> Scores:
    """Score ordinary text against one or more complete sets of references.

    All three use the same tokens. NIST ignores the case of A to Z, as its script does.
    """
    bleu, chrf, split = bleu_metric(language), CHRF(), tokeniser(language)

    def tokens(lines: Sequence[str]) -> list[list[str]]:
        return [split(line.translate(_FOLD_ASCII)) for line in lines]

    return Scores(
        nist(tokens(hypotheses), list(map(tokens, references))),
        bleu.corpus_score(hypotheses, references).score,
        chrf.corpus_score(hypotheses, references).score,
        {
            "nist": f"nrefs:{len(references)}|case:lc|tok:{bleu.tokenizer_signature}|"
            "n:5|as:mteval-v13a",
            "bleu": bleu.get_signature().format(),
            "chrf": chrf.get_signature().format(),
        },
    )


def read_parallel(
    paths: Sequence[Path], count: int, beside: Path, encoding: str | None = None
) -> list[list[str]]:
    """Read files that must each have a line for each of the `count` sentences of `beside`."""
    if not count:
        raise EbmtError.at(beside, None, "is empty")
    files = [read_lines(path, encoding) for path in paths]
    for path, lines in zip(paths, files, strict=True):
        if len(lines) != count:
            cause = (
                f"has {len(lines)} lines, but {beside} has {count}; they must match line by line"
            )
            raise EbmtError.at(path, None, cause)
    return files
