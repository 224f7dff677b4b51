"""Penn Treebank bracketed trees."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.penn_scanner import scan, spell
from ebmt_tsc.syntax.tree import MAX_PARSES, ROOT, Tree
from ebmt_tsc.text.lines import iter_lines

_BRACKETS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_ESCAPE = re.compile(r"-[LR][RSC]B-|&#(?:45|38|32|9|10|13);")
_TO_ESCAPE = re.compile(r"[() \t\n\r]|-(?=[LR][RSC]B[-()])|&(?=#(?:45|38|32|9|10|13);)")
_ESCAPED = {"(": "-LRB-", ")": "-RRB-"} | {c: f"&#{ord(c)};" for c in "-& \t\n\r"}
_UNESCAPED = _BRACKETS | {written: c for c, written in _ESCAPED.items()}
_FUNCTION_TAG = re.compile(r"(?<=[A-Za-z])[-=].*")


def read_trees(path: Path, encoding: str | None = None) -> Iterator[tuple[int, Tree | None]]:
    """Yield each tree of a file with the number of its first line, and None for a blank line."""
    return parse_trees(iter_lines(path, encoding), str(path))


def parse_tree(text: str, name: str = "tree", line: int = 1) -> Tree:
    """Return the one tree in `text`."""
    trees = [tree for _, tree in parse_trees(text.split("\n"), name, line) if tree]
    if len(trees) != 1:
        raise EbmtError.at(name, line, f"expected one tree, found {len(trees)}")
    return trees[0]


def parse_trees(
    lines: Iterable[str], name: str, first: int = 1
) -> Iterator[tuple[int, Tree | None]]:
    """Yield the trees in `lines`, each under a ROOT node.

    A tree may run over several lines if the later ones are indented. Traces and function tags
    are dropped.
    """
    stack: list[tuple[str, list[Tree]]] = []
    start = first
    for number, line in enumerate(lines, first):
        if stack and line.startswith("("):
            break
        if not stack and not line.strip():
            yield number, None
        start = start if stack else number
        try:
            done = scan(line, stack, unescape, _bare)
        except ValueError as error:
            raise EbmtError.at(name, number, str(error)) from None
        for tree in done:
            yield start, tree and _rooted(tree)
            start = number
    if stack:
        raise EbmtError.at(name, start, f"the tree lacks {len(stack)} closing bracket(s)")


def as_forests(
    entries: Iterable[tuple[int, Tree | None]], name: str
) -> Iterator[tuple[int, Tree | None]]:
    """Take the trees that start on one line as parses of one sentence, the first the likeliest."""
    for line, group in groupby(entries, key=lambda entry: entry[0]):
        parses = [tree for _, tree in group if tree]
        if len(parses) > 1:
            first, *others = dict.fromkeys(parses)
            if any(parse.words() != first.words() for parse in others):
                raise EbmtError.at(name, line, "the parses on this line differ in their words")
            if len(others) >= MAX_PARSES:
                raise EbmtError.at(name, line, f"a sentence may have up to {MAX_PARSES} parses")
            parses = [Tree(ROOT, "", first.children, tuple(others))]
        yield line, parses[0] if parses else None


def format_tree(tree: Tree) -> str:
    """Return `tree`, and any alternatives after it, on one line."""
    return " ".join([spell(parse, escape) for parse in tree.parses()])


def escape(word: str) -> str:
    """Return a word with its brackets as `-LRB-` and `-RRB-`, and a space as `&#32;`."""
    return _TO_ESCAPE.sub(lambda m: _ESCAPED[m[0]], word)


def unescape(word: str) -> str:
    """Return a word with `-LRB-` and the like as the brackets that they stand for."""
    return _ESCAPE.sub(lambda m: _UNESCAPED[m[0]], word) if "-" in word or "&" in word else word


def _bare(category: str) -> str:
    return _FUNCTION_TAG.sub("", category) or ROOT


def _rooted(tree: Tree) -> Tree:
    if tree.children and tree.category in (ROOT, "TOP", "S1"):
        return Tree(ROOT, "", tree.children)
    return Tree(ROOT, "", (tree,))
