"""Matching trees and links that were made elsewhere to the lines of a corpus."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.links import LinkRecord, read_links
from ebmt_tsc.formats.penn import as_forests, read_trees, unescape
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.tokenise import word_key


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


def read_one_tree_a_line(
    path: Path, encoding: str | None, lines: int
) -> list[tuple[int, Tree | None]]:
    """Return the tree, if any, for each of a corpus's `lines`, with its own line number.

    Blank lines stand for empty sentences if that gives the right count, and else for nothing.
    """
    entries = list(as_forests(read_trees(path, encoding), str(path)))
    while len(entries) > lines and not entries[-1][1]:
        entries.pop()
    if len(entries) != lines:
        entries = [entry for entry in entries if entry[1]]
    if len(entries) != lines:
        raise EbmtError.at(
            path, None, f"has {len(entries)} trees, but the corpus has {lines} lines"
        )
    return entries


def checked_tree(tree: Tree | None, tokens: Sequence[str], path: Path, line: int) -> Tree:
    """Return `tree` if its leaves are `tokens`, but for case, quotes and escaped brackets."""
    if not tree:
        raise EbmtError.at(path, line, f"has no tree for the sentence {' '.join(tokens)[:80]!r}")
    if (leaves := tree.words()) != tokens:
        for n, (leaf, token) in enumerate(zip_longest(leaves, tokens, fillvalue=""), 1):
            if not (leaf and token) or squeezed([leaf]) != squeezed([token]):
                found, wanted = (repr(word) if word else "missing" for word in (leaf, token))
                cause = f"leaf {n} is {found}, but the source's token {n} is {wanted}"
                raise EbmtError.at(path, line, f"{cause}; was the text tokenised differently?")
    return tree


def squeezed(words: Iterable[str]) -> str:
    """Return what is left of some words whichever way they were tokenised."""
    text = "".join(unescape(unicodedata.normalize("NFC", " ".join(words))).split())
    return word_key(text).replace("`", "'").replace('"', "''")
