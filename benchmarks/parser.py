"""How far the shipped parser is from the bare cost of its matrix products."""

from __future__ import annotations

import time

import numpy as np

from benchmarks.measure import print_table
from benchmarks.systems import TATOEBA
from ebmt_tsc.syntax import layers
from ebmt_tsc.syntax.compact_parser import CompactParser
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
