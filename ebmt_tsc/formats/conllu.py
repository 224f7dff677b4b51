"""CoNLL-U dependency trees, read as headed constituents."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.syntax.dependencies import Dependent, as_constituents, first_in_a_cycle
from ebmt_tsc.syntax.tree import MAX_DEPTH, Tree

_ID = re.compile(r"([0-9]{1,6})(?:([-.])([0-9]{1,6}))?")
_COLUMNS = 10
_MOST_WORDS = 1000


class Sentence(NamedTuple):
    """A tree, its first line, and its tokens as written, where one may hold several words."""

    line: int
    tree: Tree
    tokens: list[str]


class ConlluReader:
    """Takes lines as they come, and gives each sentence at the blank line after it."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._number = 0
        self._lines: list[int] = []
        self._words: list[Dependent] = []
        self._tokens: list[str] = []
        self._covered = 0

    def feed(self, lines: Iterable[str]) -> Iterator[Sentence]:
        """Yield the sentences that `lines` complete. A blank line ends the last."""
        for line in lines:
            self._number += 1
            if not line.strip():
                if self._words:
                    yield self._sentence()
                self._lines, self._words, self._tokens, self._covered = [], [], [], 0
            elif not line.startswith("#"):
                self._add(line.rstrip().split("\t"))

    def _add(self, fields: list[str]) -> None:
        def refuse(cause: str) -> EbmtError:
            return EbmtError.at(self._name, self._number, cause)

        identifier = _ID.fullmatch(fields[0])
        if len(fields) != _COLUMNS or not identifier or not fields[1].strip():
            raise refuse(
                f"expected CoNLL-U: a number, a word and {_COLUMNS - 2} more columns between tabs"
            )
        form = fields[1].strip().replace(" ", "\u00a0")
        if identifier[2] == "-":
            self._tokens.append(form)
            self._covered = int(identifier[3])
        if identifier[2]:
            return
        if int(identifier[1]) != len(self._words) + 1:
            raise refuse(f"expected word {len(self._words) + 1}; is a blank line missing?")
        if not re.fullmatch("[0-9]{1,6}", fields[6]):
            raise refuse(f"the head {fields[6][:20]!r} is not a word's number")
        if len(self._words) == _MOST_WORDS:
            raise refuse(f"the sentence has over {_MOST_WORDS} words")
        self._words.append(
            Dependent(
                form, fields[3] if fields[3] != "_" else fields[4], int(fields[6]) - 1, fields[7]
            )
        )
        self._lines.append(self._number)
        self._tokens += [form] * (len(self._words) > self._covered)

    def _sentence(self) -> Sentence:
        for line, word in zip(self._lines, self._words, strict=True):
            if word.head >= len(self._words):
                raise EbmtError.at(
                    self._name, line, f"the head {word.head + 1} is past the sentence's end"
                )
        if (
            position := first_in_a_cycle([word.head for word in self._words], MAX_DEPTH - 3)
        ) is not None:
            cause = f"this word's heads run in a cycle, or over {MAX_DEPTH - 3} deep"
            raise EbmtError.at(self._name, self._lines[position], cause)
        return Sentence(self._lines[0], as_constituents(self._words), self._tokens)


def read_conllu(lines: Iterable[str], name: str) -> Iterator[Sentence]:
    """Yield every sentence of a whole file."""
    reader = ConlluReader(name)
    yield from reader.feed(lines)
    yield from reader.feed([""])
