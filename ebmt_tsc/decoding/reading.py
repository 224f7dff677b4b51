"""Sentence splitting, tokenising and parsing of input lines, each done only when needed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain

from ebmt_tsc.config import InputFormat
from ebmt_tsc.decoding.all_capitals import calmed, is_shouted
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.conllu import ConlluReader, read_conllu
from ebmt_tsc.formats.penn import as_forests, format_tree, parse_trees
from ebmt_tsc.markup.messages import take_apart
from ebmt_tsc.markup.syntax import Message, Setting
from ebmt_tsc.segment import Segment
from ebmt_tsc.store.model import Model
from ebmt_tsc.syntax.parser import parse_sentences
from ebmt_tsc.syntax.regrouping import with_endings_attached
from ebmt_tsc.syntax.tree import Tree, flat_tree
from ebmt_tsc.text.paragraphs import sentence_texts
from ebmt_tsc.text.sentences import is_break, split_sentences
from ebmt_tsc.text.tokenise import split_tokens

MAX_TREE_WORDS = 1000
BATCH_LINES = 256
"""How many lines are parsed together."""


class Sentence:
    """Some words. Their `text` is empty if they came as tokens, or if a pair of tags spans more."""

    def __init__(self, words: Sequence[str], text: str = "", tree: Tree | None = None) -> None:
        self.words = words
        self.text = text
        self.tree = tree


class Line:
    """A line that came as trees."""

    segment = Segment("")

    def __init__(self, trees: Sequence[Tree]) -> None:
        self._trees = trees

    @cached_property
    def message(self) -> Message | None:
        """What its markup makes of it, if it cannot be translated as it is."""
        return None

    @cached_property
    def parts(self) -> list[Line]:
        """The plain parts of its `message`."""
        return []

    @cached_property
    def sentences(self) -> list[Sentence]:
        """Each line break is a sentence of its own."""
        return [Sentence(tree.words(), "", tree) for tree in self._trees]

    @property
    def text(self) -> str:
        """The line itself, if it is ordinary text."""
        return self.segment.text

    @property
    def trees(self) -> list[Tree]:
        """The tree of each sentence."""
        return self.parsed(self.sentences)

    def parsed(self, sentences: Sequence[Sentence]) -> list[Tree]:
        """Return the trees of some of its sentences."""
        return [sentence.tree for sentence in sentences if sentence.tree]

    def words(self) -> list[str]:
        """Return the words of all its sentences."""
        return [word for sentence in self.sentences for word in sentence.words]


class TextLine(Line):
    """A line of text, or of `tokens`, which is cut and parsed as the corpus was."""

    def __init__(
        self, model: Model, segment: Segment, tokens: str = "", markup: Setting | None = None
    ) -> None:
        self.segment = segment
        self._model = model
        self._tokens = tokens
        self._markup = markup

    @cached_property
    def message(self) -> Message | None:
        """What its markup makes of it, if it cannot be translated as it is."""
        return take_apart(self.segment, self._markup) if self._markup else None

    @cached_property
    def parts(self) -> list[Line]:
        """The plain parts of its `message`."""
        parts = self.message.parts if self.message else ()
        return [TextLine(self._model, part) for part in parts]

    @cached_property
    def sentences(self) -> list[Sentence]:
        """Each line break is a sentence of its own."""
        if self.message:
            return [sentence for part in self.parts for sentence in part.sentences]
        if not (text := self.text.strip()):
            return list(map(Sentence, split_sentences(split_tokens(self._tokens))))
        settings = self._model.text
        keep = self._model.store.source_words.ids if settings.tokenized else ()
        cut = split_sentences(settings.source_words(text, keep))
        texts = (sentence_texts(text, cut) if cut else None) or [""] * len(cut)
        return [
            Sentence(calmed(self._model, w) if is_shouted(self._model, own or text) else w, own)
            for w, own in zip(cut, texts, strict=True)
        ]

    def parsed(self, sentences: Sequence[Sentence]) -> list[Tree]:
        """Return the trees of some of its sentences, and parse those that have none yet."""
        parse_together(self._model, sentences)
        return super().parsed(sentences)


def parse_together(model: Model, sentences: Iterable[Sentence]) -> None:
    """Give each sentence its tree. This is several times faster for many at once."""
    waiting = []
    for sentence in sentences:
        if not sentence.tree and is_break(sentence.words):
            sentence.tree = flat_tree([(sentence.words[0], ".")])
        elif not sentence.tree:
            waiting.append(sentence)
    if waiting:
        words = [sentence.words for sentence in waiting]
        trees = parse_sentences(model.text.parser, model.text.source_lang, words)
        for sentence, tree in zip(waiting, trees, strict=True):
            sentence.tree = with_endings_attached(tree, sentence.words)


def conllu_as_trees(batches: Iterable[list[str]], name: str) -> Iterator[list[str]]:
    """Turn CoNLL-U, as it arrives, into a Penn tree on each line."""
    reader = ConlluReader(name)
    for batch in chain(batches, [[""]]):
        yield [format_tree(sentence.tree) for sentence in reader.feed(batch)]


def read_line(
    model: Model,
    given: str | Segment,
    input_format: InputFormat,
    name: str = "input",
    number: int = 1,
    markup: Setting | None = None,
) -> Line:
    """Return one line of any input format."""
    segment = Segment(given) if isinstance(given, str) else given
    if input_format == "text":
        return TextLine(model, segment, markup=markup)
    if input_format == "tokens":
        return TextLine(model, Segment(""), segment.text)
    if input_format == "conllu":
        return Line([s.tree for s in read_conllu(segment.text.split("\n"), name)])
    return Line(_given_trees(segment.text, input_format, name, number))


def _given_trees(line: str, input_format: InputFormat, name: str, number: int) -> list[Tree]:
    entries = ((number, tree) for _, tree in parse_trees(line.split("\n"), name, number))
    read = as_forests(entries, name) if input_format == "forest" else entries
    trees = [tree for _, tree in read if tree]
    if len(line) > 4 * MAX_TREE_WORDS and any(len(t.leaves()) > MAX_TREE_WORDS for t in trees):
        raise EbmtError.at(
            name, number, f"the tree has over {MAX_TREE_WORDS} words; cut it into sentences"
        )
    return trees
