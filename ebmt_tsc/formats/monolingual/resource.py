"""What every monolingual format's `scan` returns."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple, Protocol

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.splicing import Edit, spliced
from ebmt_tsc.formats.xml import XmlFile
from ebmt_tsc.text.encodings import TextFile, decoded, read_bytes

MAX_BYTES = 32 << 20
MAX_KEY = 2000
LINE = re.compile(r"(?!\Z)([^\r\n]*)(?:\r\n|\r|\n|\Z)")

Written = str | Sequence[str | range] | None
"""Markup, in which a range copies the file with its own messages translated. None gives up."""


class Message(NamedTuple):
    """A `text`, the range that holds it, and how to `write` a translation there.

    The forms of a plural share a `key` and differ in `category`. A document's text has no key,
    but a `place`: its kind of block, such as `h2`. `tags` says what each numbered tag stands for.
    """

    key: str
    line: int
    start: int
    end: int
    text: str
    write: Callable[[str], Written]
    syntax: tuple[str, ...] = ()
    category: str = ""
    place: str = ""
    tags: Mapping[str, str] = MappingProxyType({})


class Plural(NamedTuple):
    """How to add a form that is not `present`, as a copy of the form `other`.

    `prefix`, the category's name, the range from `start` to `end` and `separator` go in `at`.
    """

    present: frozenset[str]
    at: int
    prefix: str
    start: int
    end: int
    separator: str


class Editable(Protocol):
    """A file whose ranges can be read and replaced."""

    def markup(self, start: int, end: int) -> str:
        """Return a range of the file as it is written."""

    def edited(self, edits: Iterable[Edit]) -> bytes:
        """Return the file with `edits` made."""


@dataclass(frozen=True)
class Resource:
    """A scanned file. If it states its `language`, the edits of `relabelling` name the target."""

    file: Editable
    messages: Sequence[Message]
    plurals: Sequence[Plural] = ()
    language: str = ""
    relabelling: Sequence[Edit] = ()


class PlainFile:
    """A text file that is written back with its own encoding, mark and line ends."""

    def __init__(self, path: Path, file: TextFile) -> None:
        self.path, self.file, self.text = path, file, file.text
        ending = re.search(r"\r\n|\r|\n", file.text)
        self.newline = ending[0] if ending else "\n"

    @classmethod
    def read(
        cls,
        path: Path,
        encoding: str | None,
        declared: Callable[[bytes], str | None] = lambda _: None,
    ) -> PlainFile:
        """Read a file of up to `MAX_BYTES`."""
        return cls(path, decoded(read_bytes(path, MAX_BYTES), path, encoding, declared))

    def line(self, offset: int) -> int:
        """Return the number of the line that holds a character."""
        return bisect_left(self._line_ends, offset) + 1

    def fault(self, offset: int, cause: str) -> EbmtError:
        """Return an error that names the line of a character."""
        return EbmtError.at(self.path, self.line(offset), cause)

    def markup(self, start: int, end: int) -> str:
        """Return a range of the file as it is written."""
        return self.text[start:end]

    def separator(self, offset: int) -> str:
        """Return the line break and indentation before a character, or else a space."""
        before = self.text[max(0, offset - 400) : offset]
        kept = before.rstrip(" \t")
        return self.newline + before[len(kept) :] if kept.endswith(("\r", "\n")) else " "

    def edited(self, edits: Iterable[Edit]) -> bytes:
        """Return the file with `edits` made; as UTF-8 if its own encoding lacks a character."""
        text = spliced(self.markup, edits, 0, len(self.text))
        is_kept = self.file.is_declared or self.file.can_hold(text)
        return self.file.encoded(text) if is_kept else text.encode()

    @cached_property
    def _line_ends(self) -> list[int]:
        return [found.end() - 1 for found in re.finditer(r"\r\n|\r|\n", self.text)]


def read_xml(path: Path, encoding: str | None, root: str, title: str) -> XmlFile:
    """Read an XML file of up to `MAX_BYTES`, which must have that `root`."""
    file = XmlFile(path, encoding, read_bytes(path, MAX_BYTES))
    if file.root.name != root:
        raise EbmtError.at(path, file.root.line, f"is not {title}: its root is <{file.root.tag}>")
    return file
