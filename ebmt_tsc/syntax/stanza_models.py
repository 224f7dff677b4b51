"""Tagging and parsing with Stanza's own models. Importing this module imports torch."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import stanza
import torch
from stanza.resources.common import DEFAULT_MODEL_DIR, load_resources_json

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.syntax.dependencies import Dependent, as_constituents
from ebmt_tsc.syntax.stanza_packages import Choice, parsers_in
from ebmt_tsc.syntax.tree import MAX_DEPTH, ROOT, Tree, flat_tree
from ebmt_tsc.syntax.treebank_words import as_in_treebanks

logging.getLogger("stanza").setLevel(logging.CRITICAL)

Sentences = Sequence[Sequence[str]]
Tagged = Sequence[tuple[str, str]]

_BATCH = 256


@dataclass(frozen=True)
class StanzaParser:
    """A tagger, and the constituency network that reads its tags."""

    tag: Callable[[Sentences], list[list[str]]]
    bracket: Callable[[Sequence[Tagged]], list[Tree]]

    def parse(self, sentences: Sentences) -> list[Tree]:
        """Return a tree for each sentence, with the words exactly as given."""
        order = sorted(range(len(sentences)), key=lambda n: -len(sentences[n]))
        shown = [[as_in_treebanks(word) for word in sentences[n]] for n in order]
        with torch.inference_mode():
            tagged = [
                list(zip(words, tags, strict=True))
                for words, tags in zip(shown, self.tag(shown), strict=True)
            ]
            trees = dict(zip(order, self.bracket(tagged), strict=True))
        return [_with_words(trees[n], iter(words)) for n, words in enumerate(sentences)]


@dataclass(frozen=True)
class DependencyParser:
    """A Stanza pipeline that ends in dependencies."""

    pipeline: Any

    def parse(self, sentences: Sentences) -> list[Tree]:
        """Return a headed constituency tree for each sentence."""
        parsed = self.pipeline([list(map(as_in_treebanks, words)) for words in sentences]).sentences
        return [
            as_constituents(
                [
                    Dependent(ours, w.upos, w.head - 1, w.deprel)
                    for ours, w in zip(words, s.words, strict=True)
                ]
            )
            for words, s in zip(sentences, parsed, strict=True)
        ]


def load_installed(
    language: str, package: str, folder: Path | None
) -> StanzaParser | DependencyParser:
    """Load models that `ebmt-tsc download parser` has installed: constituents if Stanza has
    them for the language, else dependencies. Never uses the network."""
    torch.set_num_threads(1)

    def load(choice: Choice) -> Any:
        return stanza.Pipeline(
            choice.language,
            dir=models,
            package=None,
            processors=dict(choice.models),
            tokenize_pretokenized=True,
            download_method=None,
            use_gpu=False,
            logging_level="CRITICAL",
        )

    models = str(folder or DEFAULT_MODEL_DIR)
    try:
        first, *others = parsers_in(load_resources_json(models), language, package)
        try:
            pipeline = load(first)
        except OSError:  # the other kind may be the one that is installed
            if not others:
                raise
            pipeline = load(others[0])
        if "depparse" in pipeline.processors:
            return DependencyParser(pipeline)
        network = pipeline.processors["constituency"]._model
    except EbmtError:
        raise
    except Exception as error:
        option = f" --package {package}" * (package != "default")
        raise EbmtError(
            f"Stanza's {package!r} parser for {language!r} did not load ({error}); "
            f"install it with `ebmt-tsc download parser {language}{option}`"
        ) from None
    column = "xpos" if network.uses_xpos() else "upos"

    def tag(sentences: Sentences) -> list[list[str]]:
        document = pipeline([list(words) for words in sentences], processors="tokenize,pos")
        return [[getattr(word, column) for word in s.words] for s in document.sentences]

    return StanzaParser(tag, partial(parse_tagged, network))


def parse_tagged(network: Any, sentences: Sequence[Tagged]) -> list[Tree]:
    """Parse sentences of (word, tag).

    One failure spoils Stanza's whole batch, so it is found by bisection and gets a flat tree.
    """
    try:
        trees = [_from_stanza(tree) for tree in network.parse_tagged_words(sentences, _BATCH)]
    except Exception:
        trees = []
    if len(trees) == len(sentences):
        return [
            Tree(ROOT, "", tree.children) if tree.depth() < MAX_DEPTH else flat_tree(tagged)
            for tree, tagged in zip(trees, sentences, strict=True)
        ]
    if len(sentences) == 1:
        return [flat_tree(sentences[0])]
    half = len(sentences) // 2
    return parse_tagged(network, sentences[:half]) + parse_tagged(network, sentences[half:])


def _from_stanza(node: Any) -> Tree:
    if node.is_preterminal():
        tag = {"(": "-LRB-", ")": "-RRB-"}.get(node.label, node.label)
        return Tree(tag, node.children[0].label)
    return Tree(node.label, "", tuple(map(_from_stanza, node.children)))


def _with_words(tree: Tree, words: Iterator[str]) -> Tree:
    if not tree.children:
        return Tree(tree.category, next(words))
    return Tree(tree.category, "", tuple([_with_words(child, words) for child in tree.children]))
