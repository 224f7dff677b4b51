"""Translating lines of input with any decoder."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Protocol

from ebmt_tsc.config import InputFormat
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.penn import parse_trees
from ebmt_tsc.result import Translation
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.parser import parse_sentences
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.sentences import split_sentences
from ebmt_tsc.text.tokenise import split_tokens, tokenise
from ebmt_tsc.tsc.assemble import assemble
from ebmt_tsc.tsc.derivation import Derivation

MAX_TREE_WORDS = 1000
BATCH_LINES = 256
"""How many lines are parsed together."""


class Decoder(Protocol):
    """A search for the translations of one sentence."""

    def decode(self, tree: Tree, count: int = 1) -> list[tuple[float, Derivation]]:
        """Return from one to `count` scored derivations, the best first."""


def read_input(
    model: Model,
    lines: Sequence[str],
    input_format: InputFormat,
    name: str = "input",
    first: int = 1,
) -> Iterator[list[Tree]]:
    """Yield the trees of each line's sentences, tokenised and parsed as the corpus was."""
    if input_format == "trees":
        yield from (_given_trees(line, name, n) for n, line in enumerate(lines, first))
        return
    text = model.text
    keep = model.store.source_words.ids if text.tokenized else ()
    cut = [
        split_sentences(
            tokenise(line, text.source_lang, keep) if input_format == "text" else split_tokens(line)
        )
        for line in lines
    ]
    sentences = [sentence for line in cut for sentence in line]
    trees = iter(parse_sentences(text.parser, text.source_lang, sentences))
    yield from (list(islice(trees, len(line))) for line in cut)


def translate_line(
    model: Model, decoder: Decoder, trees: Iterable[Tree], count: int = 1
) -> list[Translation]:
    """Return up to `count` translations of a line that differ in their text, the best first."""
    words: list[str] = []
    best: list[tuple[float, tuple[Derivation, ...]]] = [(0.0, ())]
    for tree in trees:
        words += tree.words()
        found = decoder.decode(tree, count)
        ranked = [
            (i + j > 0, -(total + score), (*done, derivation))
            for i, (total, done) in enumerate(best)
            for j, (score, derivation) in enumerate(found[: count // (i + 1)])
        ]
        best = [(-cost, parts) for _, cost, parts in sorted(ranked, key=lambda r: r[:2])[:count]]
    distinct: dict[str, Translation] = {}
    for score, derivations in best:
        translation = assemble(model, words, derivations, score)
        distinct.setdefault(translation.text, translation)
    return list(distinct.values())


def _given_trees(line: str, name: str, number: int) -> list[Tree]:
    trees = [tree for _, tree in parse_trees(line.split("\n"), name, number) if tree]
    if len(line) > 4 * MAX_TREE_WORDS and any(len(t.leaves()) > MAX_TREE_WORDS for t in trees):
        raise EbmtError.at(
            name, number, f"the tree has over {MAX_TREE_WORDS} words; cut it into sentences"
        )
    return trees
