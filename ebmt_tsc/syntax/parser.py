"""Words to trees, by whichever parser the settings name."""

from __future__ import annotations

import logging
from collections.abc import Callable, Sequence
from functools import cache
from itertools import islice
from pathlib import Path

from ebmt_tsc.config import ParserSettings
from ebmt_tsc.languages import records
from ebmt_tsc.syntax.tree import ROOT, Tree, flat_tree, joined
from ebmt_tsc.text.sentences import split_sentences

COMPACT_PARSER = Path(__file__).parent.parent / "data" / "parser"
COMPACT_FILES = ("tagger.pt", "constituency.pt", "vectors.pt")

Sentences = Sequence[Sequence[str]]


def has_parser(settings: ParserSettings, language: str) -> bool:
    """Return whether `settings` name a parser for `language`. The shipped one is English."""
    is_shipped = language == (record := records.language(language)).code and record.has_resources
    return is_shipped or settings.models == "stanza" or settings.folder is not None


def warn_if_missing(settings: ParserSettings, language: str) -> None:
    """Say so if sentences will get plain trees."""
    if not has_parser(settings, language):
        message = (
            "no parser for %r: using plain binary trees; --trees or --parser stanza does better"
        )
        logging.getLogger(__name__).warning(message, language)


def parse_lines(settings: ParserSettings, language: str, lines: Sentences) -> list[Tree]:
    """Return one tree for each line of words; a line's sentences share its root."""
    cut = [split_sentences(words) for words in lines]
    trees = iter(parse_sentences(settings, language, [s for sentences in cut for s in sentences]))
    return [joined(islice(trees, len(sentences))) for sentences in cut]


def parse_sentences(settings: ParserSettings, language: str, sentences: Sentences) -> list[Tree]:
    """Return each sentence's tree; a plain one where there is no parser."""
    if sentences and has_parser(settings, language):
        return _load(settings, language)(sentences)
    return list(map(_plain_tree, sentences))


def _plain_tree(words: Sequence[str]) -> Tree:
    """Return a right-branching binary tree.

    Its alternative is the flat tree, which the chart search binarises in every way.
    """
    flat = flat_tree([(word, "W" if any(map(str.isalnum, word)) else "PUNCT") for word in words])
    *leaves, tree = flat.leaves()
    for leaf in reversed(leaves):
        tree = Tree("X", "", (leaf, tree))
    return Tree(ROOT, "", (tree,), (flat,)) if len(words) > 2 else flat


@cache
def _load(settings: ParserSettings, language: str) -> Callable[[Sentences], list[Tree]]:
    if settings.models == "stanza":
        from ebmt_tsc.syntax.stanza_models import load_installed

        language = settings.language or language
        return load_installed(language, settings.package, settings.folder).parse
    from ebmt_tsc.syntax.compact_parser import CompactParser

    folder = settings.folder or COMPACT_PARSER
    return CompactParser(*[folder / name for name in COMPACT_FILES]).parse
