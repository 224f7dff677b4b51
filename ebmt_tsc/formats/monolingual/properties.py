"""Java's `.properties` files."""

from __future__ import annotations

import logging
import re
from functools import partial
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.formats.monolingual.escapes import backslashed, unescaped
from ebmt_tsc.formats.monolingual.resource import Message, PlainFile, Resource

_log = logging.getLogger(__name__)
_JOINT = r"\\(?:\r\n|\r|\n)[ \t\f]*+"
_GAP = rf"(?:[ \t\f]|{_JOINT})*+"
_ENTRY = re.compile(
    rf"[#!][^\r\n]*+|(?![ \t\f\r\n])((?:[^\\=: \t\f\r\n]++|{_JOINT}|\\.)*+){_GAP}[=:]?{_GAP}"
    rf"((?:[^\\\r\n]++|{_JOINT}|\\.?)*+)"
)


def scan(path: Path, languages: Languages, encoding: str | None) -> Resource:
    """Find the values. As in Java, a file that is not UTF-8 is Latin-1.

    Translations are written with `\\u` escapes, which every Java reads, unless the file itself
    has characters beyond ASCII in some other encoding than Latin-1.
    """
    try:
        file = PlainFile.read(path, encoding)
    except EbmtError:
        file = PlainFile.read(path, encoding or "latin-1")
        _log.warning("%s: is not UTF-8, so it is read as Latin-1; if not, give --encoding", path)
    is_unicode = file.file.codec.startswith("utf") and not (
        file.text.isascii() and not file.file.mark
    )
    messages = []
    for entry in (entry for entry in _ENTRY.finditer(file.text) if entry[2]):
        key, text = _text(entry[1]), _text(entry[2])
        is_pattern = bool(re.search(r"\{[0-9]", text)) and "'" not in text.replace("''", "")
        messages.append(
            Message(
                key,
                file.line(entry.start()),
                *entry.span(2),
                text.replace("''", "'") if is_pattern else text,
                partial(_value, is_pattern, not is_unicode),
                ("properties",),
            )
        )
    return Resource(file, messages)


def _text(written: str) -> str:
    return unescaped(re.sub(rf"{_JOINT}|(\\.)", lambda match: match[1] or "", written))


def _value(is_pattern: bool, is_ascii: bool, text: str) -> str:
    """In a pattern for MessageFormat, a lone apostrophe would switch off the `{0}` after it."""
    text = re.sub("''?", "''", text) if is_pattern else text
    return re.sub("^[ =:]", r"\\\g<0>", backslashed(text, is_ascii=is_ascii))
