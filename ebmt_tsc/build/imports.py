"""Matching trees and links that were made elsewhere to the lines of a corpus."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.conllu import read_conllu
from ebmt_tsc.formats.links import LinkRecord, read_links
from ebmt_tsc.formats.penn import as_forests, read_trees, unescape
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.lines import iter_lines
from ebmt_tsc.text.tokenise import word_key


class ImportedTree(NamedTuple):
    """A tree if there is one, its line, and its tokens as written if they are not its leaves."""

    line: int
    tree: Tree | None
    tokens: Sequence[str] = ()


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
        entries = [ImportedTree(*s) for s in read_conllu(iter_lines(path, encoding), str(path))]
    else:
        entries = [ImportedTree(*e) for e in as_forests(read_trees(path, encoding), str(path))]
    while len(entries) > lines and not entries[-1].tree:
        entries.pop()
    if len(entries) != lines:
        entries = [entry for entry in entries if entry.tree]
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
    for (number, tree, tokens), line in zip(
        read_one_tree_a_line(path, encoding, len(lines)), lines, strict=True
    ):
        words = (
            [unicodedata.normalize("NFC", word) for word in tree.words()] if tree and line else []
        )
        if line and squeezed([line]) not in (squeezed(words), squeezed(tokens)):
            cause = f"the leaves {' '.join(words)[:80]!r} do not spell the line {line[:80]!r}"
            raise EbmtError.at(path, number, cause)
        sentences.append(words)
    return sentences


def _is_conllu(path: Path, encoding: str | None) -> bool:
    first = next(filter(str.strip, iter_lines(path, encoding)), "(").lstrip()
    return first.startswith("#") or (first[0].isdigit() and "\t" in first)


def checked_tree(tree: Tree | None, tokens: Sequence[str], path: Path, line: int) -> Tree:
    """Return `tree` if its leaves are `tokens`, but for case, quotes and escaped brackets."""
    if not tree:
        raise EbmtError.at(path, line, f"has no tree for the sentence {' '.join(tokens)[:80]!r}")
    if (leaves := tree.words()) != tokens:
        for n, (leaf, token) in enumerate(zip_longest(leaves, tokens, fillvalue=""), 1):
            if not (leaf and token) or squeezed([leaf]) != squeezed([token]):
                found, wanted = (repr(word) if word else "missing" for word in (leaf, token))
                cause = f"leaf {n} is {found}, but the text's token {n} is {wanted}"
                raise EbmtError.at(path, line, f"{cause}; was the text tokenised differently?")
    return tree


def squeezed(words: Iterable[str]) -> str:
    """Return what is left of some words whichever way they were tokenised."""
    text = "".join(unescape(unicodedata.normalize("NFC", " ".join(words))).split())
    return word_key(text).replace("`", "'").replace('"', "''")
