"""Apple's `.strings` files."""

from __future__ import annotations

import re
from pathlib import Path

from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.escapes import backslashed, unescaped
from ebmt_tsc.formats.monolingual.resource import Message, PlainFile, Resource

_GAP = r"(?:\s++|//[^\r\n]*+|/\*(?:[^*]++|\*(?!/))*+\*/)*+"
_STRING = r'("(?:[^"\\]++|\\.)*+"|[\w.$:/-]++)'
_ENTRY = re.compile(rf"{_STRING}{_GAP}(?:={_GAP}{_STRING}{_GAP})?(?:;|\Z)|{_GAP}", re.DOTALL)


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the values. An entry that is only a key gets its translation as a value."""
    file = PlainFile.read(path, encoding, _unmarked_utf_16)
    messages = []
    for entry in _ENTRY.finditer(file.text):
        if not entry[0] and entry.start() < len(file.text):
            raise file.fault(entry.start(), 'expected "key" = "value"; or a comment')
        if entry[1]:
            key, line = _unquoted(entry[1]), file.line(entry.start())
            if entry[2]:
                message = Message(key, line, *entry.span(2), _unquoted(entry[2]), _quoted)
            else:
                write = lambda text, key=entry[1]: f"{key} = {_quoted(text)}"  # noqa: E731
                message = Message(key, line, *entry.span(1), key, write)
            messages.append(message._replace(syntax=("apple",)))
    return Resource(file, messages)


def _unmarked_utf_16(data: bytes) -> str | None:
    return "utf-16-be" if data[:1] == b"\0" else "utf-16-le" if data[1:2] == b"\0" else None


def _unquoted(string: str) -> str:
    return unescaped(string[1:-1]) if string.startswith('"') else string


def _quoted(text: str) -> str:
    return '"' + backslashed(text, '"', letter="U") + '"'
