"""Translating lines of input with any decoder."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Protocol, TypeVar

from ebmt_tsc.config import InputFormat
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.conllu import ConlluReader, read_conllu
from ebmt_tsc.formats.penn import as_forests, format_tree, parse_trees
from ebmt_tsc.result import Method, Translation
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.parser import parse_sentences
from ebmt_tsc.syntax.tree import ROOT, Tree
from ebmt_tsc.text.sentences import split_sentences
from ebmt_tsc.text.tokenise import split_tokens, tokenise
from ebmt_tsc.tsc.assemble import assemble
from ebmt_tsc.tsc.derivation import Derivation, TargetWord

MAX_TREE_WORDS = 1000
BATCH_LINES = 256
"""How many lines are parsed together."""

_T = TypeVar("_T")


class Decoder(Protocol):
    """A search for the translations of one sentence."""

    def decode(self, tree: Tree, count: int = 1) -> list[tuple[float, Derivation]]:
        """Return from one to `count` scored derivations, the best first."""

    def recall(self, words: Sequence[str]) -> Derivation | None:
        """Return the stored translation of exactly these words, if it is to be used."""


def conllu_as_trees(batches: Iterable[list[str]], name: str) -> Iterator[list[str]]:
    """Turn CoNLL-U, as it arrives, into a Penn tree on each line."""
    reader = ConlluReader(name)
    for batch in chain(batches, [[""]]):
        yield [format_tree(sentence.tree) for sentence in reader.feed(batch)]


def read_input(
    model: Model,
    lines: Sequence[str],
    input_format: InputFormat,
    name: str = "input",
    first: int = 1,
) -> Iterator[list[Tree]]:
    """Yield the trees of each line's sentences, tokenised and parsed as the corpus was."""
    if input_format in ("trees", "forest"):
        yield from (
            _given_trees(line, input_format, name, n) for n, line in enumerate(lines, first)
        )
        return
    if input_format == "conllu":
        yield from ([s.tree for s in read_conllu(block.split("\n"), name)] for block in lines)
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
    model: Model, decoder: Decoder, trees: Sequence[Tree], count: int = 1, text: str = ""
) -> list[Translation]:
    """Return up to `count` translations of a line that differ in their text, the best first.

    `text` is the line itself if it was ordinary text, whose markup is then restored.
    """
    sentences = [tree.words() for tree in trees]
    words = [word for sentence in sentences for word in sentence]
    best: list[tuple[float, tuple[Derivation, ...]]] = [(0.0, ())]
    stored = decoder.recall(words) if len(trees) > 1 else None
    for tree, sentence in zip(trees, sentences, strict=True) if count > 1 or not stored else ():
        found = _translate_sentence(decoder, tree, sentence, count)
        joined = [
            (total + score, (*done, derivation))
            for rank, (total, done) in enumerate(best, 1)
            for score, derivation in found[: 2 * count // rank]
        ]
        best = sorted(joined, key=lambda entry: -entry[0])[: 2 * count]
    if stored:
        best = [(0.0, (stored,)), *_below_zero(best)]
    distinct: dict[str, Translation] = {}
    for score, derivations in best:
        translation = assemble(model, words, derivations, score, text)
        distinct.setdefault(translation.text, translation)
        if len(distinct) == count:
            break
    return list(distinct.values())


def _translate_sentence(
    decoder: Decoder, tree: Tree, words: Sequence[str], count: int
) -> list[tuple[float, Derivation]]:
    """Return more than `count` if possible, since different words can spell the same text."""
    stored = decoder.recall(words)
    if stored and count == 1:
        return [(0.0, stored)]
    found = []
    if any(map(str.isalnum, "".join(words))):  # marks alone have only accidental links
        found = decoder.decode(tree, 2 * count - 1)
    if found and not _has_words(found[0][1]):  # every word may be one that often goes untranslated
        found = [entry for entry in decoder.decode(tree, 2 * count) if _has_words(entry[1])]
    if not found:
        copied = tuple(TargetWord(word, (n,)) for n, word in enumerate(words))
        found = [(0.0, Derivation(Method.COPY, ROOT, 0, len(words), None, copied))]
    return [(0.0, stored), *_below_zero(found)] if stored else found


def _has_words(derivation: Derivation) -> bool:
    parts = list(derivation.parts)
    while parts and isinstance(part := parts[-1], Derivation):
        parts[-1:] = part.parts
    return bool(parts)


def _below_zero(ranked: list[tuple[float, _T]]) -> list[tuple[float, _T]]:
    """A stored translation scores 0, and the search's best is put 1 below it."""
    return [(score - ranked[0][0] - 1, item) for score, item in ranked]


def _given_trees(line: str, input_format: InputFormat, name: str, number: int) -> list[Tree]:
    entries = ((number, tree) for _, tree in parse_trees(line.split("\n"), name, number))
    read = as_forests(entries, name) if input_format == "forest" else entries
    trees = [tree for _, tree in read if tree]
    if len(line) > 4 * MAX_TREE_WORDS and any(len(t.leaves()) > MAX_TREE_WORDS for t in trees):
        raise EbmtError.at(
            name, number, f"the tree has over {MAX_TREE_WORDS} words; cut it into sentences"
        )
    return trees
