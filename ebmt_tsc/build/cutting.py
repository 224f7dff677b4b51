"""Cutting a corpus's entries into parts, sentences and words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.build.imports import (
    ImportedTree,
    leaves_spelling,
)
from ebmt_tsc.build.marked_pairs import plain_entries
from ebmt_tsc.config import primary_language
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.languages.markup_setting import markup_setting
from ebmt_tsc.lexicon.classing import with_percentages_apart
from ebmt_tsc.store.pairs import MAX_PAIR_WORDS
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.paragraphs import Piece, sentence_pairs
from ebmt_tsc.text.tokenise import spelling, split_tokens, tidy, tokenise

_EMPTY = "with an empty side"
_Given = tuple[tuple[str, Entry], ImportedTree | None, ImportedTree | None]
"""An entry with its file's name, and any imported tree of each side."""


class Cut(NamedTuple):
    """An entry, or a part that its markup makes; with its sentences, or why it is `skipped`.

    A sentence has the texts of both sides and their lines of tokens. `texts` are None unless the
    pair can be an exact match.
    """

    part: Entry | None
    skipped: str
    texts: tuple[str, str] | None = None
    sentences: Sequence[tuple[str, str, str, str]] = ()


@dataclass(frozen=True)
class Cutter:
    """What a worker needs to cut a shard of entries."""

    languages: Languages
    is_cut_elsewhere: bool
    is_split: Sequence[bool]
    tree_files: Sequence[Path | None]

    def __call__(self, shard: Sequence[_Given]) -> list[tuple[str, Entry, list[Cut]]]:
        setting = markup_setting(*self.languages)
        codes, found = list(map(primary_language, self.languages)), []
        for (name, entry), *trees in shard:
            parts = [entry] if self.is_cut_elsewhere else plain_entries(entry, setting)
            cuts = [self._cut(part, part is not entry, trees, codes) for part in parts]
            found.append((name, entry, cuts))
        return found

    def _cut(
        self,
        entry: Entry,
        is_part: bool,
        trees: Sequence[ImportedTree | None],
        codes: Sequence[str],
    ) -> Cut:
        part = entry if is_part else None
        source = self._piece(0, entry.source, trees[0], codes[0])
        target = self._piece(1, entry.target, trees[1], codes[1])
        if "%" in source.words and not self.is_cut_elsewhere:
            target = target._replace(words=with_percentages_apart(source.words, target.words))
        if entry.skipped or not (source.text.strip() and target.text.strip()):
            return Cut(part, entry.skipped or _EMPTY)
        pairs = [(source, target)] if self.is_cut_elsewhere else sentence_pairs(source, target)
        if reason := _reason_to_skip(*pairs[0]):
            return Cut(part, reason, (source.text, target.text))
        sentences = [(a.text, b.text, _line_of(a.words), _line_of(b.words)) for a, b in pairs]
        return Cut(part, "", (source.text, target.text), sentences)

    def _piece(self, side: int, text: str, tree: ImportedTree | None, code: str) -> Piece:
        if self.is_split[side]:
            return Piece(detokenise(words := split_tokens(text), code), words)
        if tree and (path := self.tree_files[side]):
            return Piece(text, leaves_spelling(tree, tidy(text, code), path))
        return Piece(text, tokenise(text.strip(), code))


def _line_of(words: Sequence[str]) -> str:
    line = " ".join(words)
    if line.isprintable() and line.count(" ") < len(words):
        return line
    return " ".join(spelling(word) for word in words)


def _reason_to_skip(source: Piece, target: Piece) -> str:
    """Such a pair is no example, but is still an exact match."""
    sizes = len(source.words), len(target.words)
    return (
        _EMPTY if not all(sizes) else f"over {MAX_PAIR_WORDS} words" * (max(sizes) > MAX_PAIR_WORDS)
    )
