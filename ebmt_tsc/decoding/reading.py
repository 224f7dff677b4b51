"""Lines of input to trees."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import NamedTuple

from ebmt_tsc.config import InputFormat
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.conllu import ConlluReader, read_conllu
from ebmt_tsc.formats.penn import as_forests, format_tree, parse_trees
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.parser import parse_sentences
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.sentences import split_sentences
from ebmt_tsc.text.tokenise import split_tokens, tokenise

MAX_TREE_WORDS = 1000
BATCH_LINES = 256
"""How many lines are parsed together."""


class Line(NamedTuple):
    """A line's sentences; and the line itself if it was ordinary text, for its markup."""

    trees: Sequence[Tree]
    text: str = ""

    def words(self) -> list[str]:
        """Return the words of all its sentences."""
        return [word for tree in self.trees for word in tree.words()]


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
) -> Iterator[Line]:
    """Yield each line, tokenised and parsed as the corpus was."""
    if input_format in ("trees", "forest"):
        yield from (
            Line(_given_trees(line, input_format, name, n)) for n, line in enumerate(lines, first)
        )
        return
    if input_format == "conllu":
        yield from (Line([s.tree for s in read_conllu(block.split("\n"), name)]) for block in lines)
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
    for line, own in zip(lines, cut, strict=True):
        yield Line(list(islice(trees, len(own))), line if input_format == "text" else "")


def _given_trees(line: str, input_format: InputFormat, name: str, number: int) -> list[Tree]:
    entries = ((number, tree) for _, tree in parse_trees(line.split("\n"), name, number))
    read = as_forests(entries, name) if input_format == "forest" else entries
    trees = [tree for _, tree in read if tree]
    if len(line) > 4 * MAX_TREE_WORDS and any(len(t.leaves()) > MAX_TREE_WORDS for t in trees):
        raise EbmtError.at(
            name, number, f"the tree has over {MAX_TREE_WORDS} words; cut it into sentences"
        )
    return trees
