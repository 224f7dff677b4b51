"""Matching trees and links that were made elsewhere to the lines of a corpus."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, starmap, zip_longest
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.conllu import read_conllu
from ebmt_tsc.formats.links import LinkRecord, read_links
from ebmt_tsc.formats.penn import as_forests, format_tree, read_trees, unescape
from ebmt_tsc.spool.lists import SpooledList
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.lines import iter_lines
from ebmt_tsc.text.tokenise import word_key

_T = TypeVar("_T")


class ImportedTree(NamedTuple):
    """A tree's line, Penn form and leaves, and its tokens as written if they are not its leaves.

    For no tree they are empty.
    """

    line: int
    text: str
    words: Sequence[str]
    tokens: Sequence[str]

    @classmethod
    def of(cls, line: int, tree: Tree | None, tokens: Sequence[str] = ()) -> ImportedTree:
        """Keep what is needed of `tree`."""
        text, words = (format_tree(tree), tree.words()) if tree else ("", [])
        return cls(line, text, words, tokens)


def read_one_record_a_line(path: Path, encoding: str | None, lines: int) -> Iterator[LinkRecord]:
    """Return the links for each of a corpus's `lines`, having first counted them."""
    count = 0
    for number, record in enumerate(read_links(path, encoding), 1):
        count = number if record.links or number <= lines else count
    if count != lines:
        raise EbmtError.at(path, None, f"has links for {count} pairs, but the corpus has {lines}")
    return islice(read_links(path, encoding), lines)


def read_one_tree_a_line(path: Path, encoding: str | None, lines: int) -> Iterator[ImportedTree]:
    """Return the tree, if any, for each of a corpus's `lines`, with its own line number.

    Blank lines stand for empty sentences if that gives the right count, and else for nothing.
    """
    read: Iterable[tuple[Any, ...]]
    if _is_conllu(path, encoding):
        read = read_conllu(iter_lines(path, encoding), str(path))
    else:
        read = as_forests(read_trees(path, encoding), str(path))
    entries, trees, last = SpooledList[ImportedTree](), 0, 0
    for entry in starmap(ImportedTree.of, read):
        entries.append(entry)
        if entry.text:
            trees, last = trees + 1, len(entries)
    if last <= lines <= len(entries):
        return islice(entries, lines)
    if trees != lines:
        raise EbmtError.at(path, None, f"has {trees} trees, but the corpus has {lines} lines")
    return (entry for entry in entries if entry.text)


def at_numbers(items: Iterable[_T], numbers: Iterable[int]) -> Iterator[_T]:
    """Yield the items that have some ascending numbers."""
    numbered = enumerate(items)
    return (next(item for n, item in numbered if n == wanted) for wanted in numbers)


def leaves_spelling(tree: ImportedTree, line: str, path: Path) -> list[str]:
    """Imported trees bring their own tokens, which must spell the text.

    In CoNLL-U one token, such as French du, may hold two words.
    """
    words = [unicodedata.normalize("NFC", word) for word in tree.words] if line else []
    if line and squeezed([line]) not in (squeezed(words), squeezed(tree.tokens)):
        cause = f"the leaves {' '.join(words)[:80]!r} do not spell the line {line[:80]!r}"
        raise EbmtError.at(path, tree.line, cause)
    return words


def _is_conllu(path: Path, encoding: str | None) -> bool:
    first = next(filter(str.strip, iter_lines(path, encoding)), "(").lstrip()
    return first.startswith("#") or (first[0].isdigit() and "\t" in first)


def checked_tree(tree: ImportedTree, tokens: Sequence[str], path: Path) -> str:
    """Return the tree's text if its leaves are `tokens`, but for case, quotes and escapes."""
    line = tree.line
    if not tree.text:
        raise EbmtError.at(path, line, f"has no tree for the sentence {' '.join(tokens)[:80]!r}")
    if (leaves := list(tree.words)) != tokens:
        for n, (leaf, token) in enumerate(zip_longest(leaves, tokens, fillvalue=""), 1):
            if not (leaf and token) or squeezed([leaf]) != squeezed([token]):
                found, wanted = (repr(word) if word else "missing" for word in (leaf, token))
                cause = f"leaf {n} is {found}, but the text's token {n} is {wanted}"
                raise EbmtError.at(path, line, f"{cause}; was the text tokenised differently?")
    return tree.text


def squeezed(words: Iterable[str]) -> str:
    """Return what is left of some words whichever way they were tokenised."""
    text = "".join(unescape(unicodedata.normalize("NFC", " ".join(words))).split())
    return word_key(text).replace("`", "'").replace('"', "''")
