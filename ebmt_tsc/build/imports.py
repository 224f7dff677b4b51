"""Matching trees and links that were made elsewhere to the lines of a corpus."""

from __future__ import annotations

import sys
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.conllu import read_conllu
from ebmt_tsc.formats.links import LinkRecord, read_links
from ebmt_tsc.formats.penn import as_forests, format_tree, read_trees, unescape
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.lines import iter_lines
from ebmt_tsc.text.tokenise import word_key


class ImportedTree(NamedTuple):
    """A tree's line, Penn form and leaves, and its tokens as written if they are not its leaves.

    For no tree they are empty. A corpus of `Tree`s would take ten times the memory.
    """

    line: int
    text: str
    words: Sequence[str]
    tokens: Sequence[str]

    @classmethod
    def of(cls, line: int, tree: Tree | None, tokens: Sequence[str] = ()) -> ImportedTree:
        """Keep what is needed of `tree`."""
        text, words = (format_tree(tree), tree.words()) if tree else ("", [])
        return cls(line, text, tuple(map(sys.intern, words)), tuple(map(sys.intern, tokens)))


def read_one_record_a_line(path: Path, encoding: str | None, lines: int) -> list[LinkRecord]:
    """Return the links for each of a corpus's `lines`."""
    records = read_links(path, encoding)
    while len(records) > lines and not records[-1].links:
        records.pop()
    if len(records) != lines:
        raise EbmtError.at(
            path, None, f"has links for {len(records)} pairs, but the corpus has {lines}"
        )
    return records


def read_one_tree_a_line(path: Path, encoding: str | None, lines: int) -> list[ImportedTree]:
    """Return the tree, if any, for each of a corpus's `lines`, with its own line number.

    Blank lines stand for empty sentences if that gives the right count, and else for nothing.
    """
    if _is_conllu(path, encoding):
        entries = [ImportedTree.of(*s) for s in read_conllu(iter_lines(path, encoding), str(path))]
    else:
        entries = [ImportedTree.of(*e) for e in as_forests(read_trees(path, encoding), str(path))]
    while len(entries) > lines and not entries[-1].text:
        entries.pop()
    if len(entries) != lines:
        entries = [entry for entry in entries if entry.text]
    if len(entries) != lines:
        raise EbmtError.at(
            path, None, f"has {len(entries)} trees, but the corpus has {lines} lines"
        )
    return entries


def leaves_of_each_line(path: Path, encoding: str | None, lines: Sequence[str]) -> list[list[str]]:
    """Imported trees bring their own tokens, which must spell the text.

    In CoNLL-U one token, such as French du, may hold two words.
    """
    sentences = []
    for (number, _, leaves, tokens), line in zip(
        read_one_tree_a_line(path, encoding, len(lines)), lines, strict=True
    ):
        words = [unicodedata.normalize("NFC", word) for word in leaves] if line else []
        if line and squeezed([line]) not in (squeezed(words), squeezed(tokens)):
            cause = f"the leaves {' '.join(words)[:80]!r} do not spell the line {line[:80]!r}"
            raise EbmtError.at(path, number, cause)
        sentences.append(words)
    return sentences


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
