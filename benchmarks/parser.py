"""How far the shipped parser is from the bare cost of its matrix products."""

from __future__ import annotations

import time

import numpy as np

from benchmarks.measure import print_table
from benchmarks.systems import DATA, TATOEBA
from ebmt_tsc.build.parser.treebank import read_treebank
from ebmt_tsc.evaluation.brackets import score_parses
from ebmt_tsc.syntax import layers
from ebmt_tsc.syntax.checkpoints import read_checkpoint
from ebmt_tsc.syntax.compact_parser import Bracketer, CompactParser
from ebmt_tsc.syntax.compact_tagger import CompactTagger
from ebmt_tsc.syntax.parser import COMPACT_FILES, COMPACT_PARSER
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.tokenise import tokenise

_SIDE, _PRODUCTS = 512, 200


def parser() -> None:
    """Print the CPU time of a Tatoeba sentence with each set of kernels."""
    sentences = [tokenise(line, "en") for line in read_lines(TATOEBA / "test.en")]
    square, started = np.ones((_SIDE, _SIDE), np.float32), time.process_time()
    for _ in range(_PRODUCTS):
        square.dot(square)
    each, rows = (time.process_time() - started) / (_PRODUCTS * _SIDE**3), []
    for name in layers.INSTRUCTIONS:
        layers.use_instructions(name)
        parse = CompactParser(*(COMPACT_PARSER / file for file in COMPACT_FILES)).parse
        before, started = layers.multiplications_done(), time.process_time()
        parse(sentences)
        seconds = (time.process_time() - started) / len(sentences)
        products = (layers.multiplications_done() - before) / len(sentences)
        figures = 1e3 * seconds, products / 1e6, 1e3 * products * each, seconds / (products * each)
        rows.append([name, *(f"{figure:.2f}" for figure in figures)])
    header = [
        "kernels",
        "ms",
        "million multiplications",
        "their ms in a large BLAS product",
        "ratio",
    ]
    print_table("Parsing a sentence", header, rows)
    _eight_bits()


def _eight_bits() -> None:
    """Print what rounding each row of each matrix to 255 levels would do to the trees."""
    gold = read_treebank(DATA / "treebank-en" / "test.trees", 40)
    words, rows, exact = [tree.words() for tree in gold], [], []
    for name, convert in ("32 bits", lambda saved: saved), ("8 bits", _rounded):
        tagger, *others = (convert(read_checkpoint(COMPACT_PARSER / f)) for f in COMPACT_FILES)
        found = Bracketer(*others).bracket(words, CompactTagger(tagger).tag(words))
        exact, score = exact or found, score_parses(gold, found)
        same = sum(a == b for a, b in zip(exact, found, strict=True)) / len(found)
        rows.append([name, f"{score.tags:.1f}", f"{score.f1:.1f}", f"{same:.1%}"])
    print_table("Weights of 8 bits", ["weights", "tags, %", "F1", "the same tree"], rows)


def _rounded(saved):
    if isinstance(saved, dict):
        return {key: _rounded(value) for key, value in saved.items()}
    if not (isinstance(saved, np.ndarray) and saved.ndim == 2 and saved.dtype.kind == "f"):
        return saved
    step = np.maximum(np.abs(saved).max(1, keepdims=True).astype(np.float32), 1e-9) / 127
    return np.round(saved / step) * step
