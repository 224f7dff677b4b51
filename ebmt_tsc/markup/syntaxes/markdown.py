"""Markdown's links, images, footnotes and escapes. Its code spans are as reStructuredText's."""

from __future__ import annotations

import re

from ebmt_tsc.markup.syntax import Mark, Syntax

_TEXT = r"(?:[^\[\]\n]|\[[^\[\]\n]{0,200}\]){1,500}+"
_TARGET = (
    r"\](?:\((?:<[^<>\n]{0,2000}>|(?:[^()\s]|\([^()\s]{0,200}\)){1,2000}+)"
    r"(?: +(?:\"[^\"\n]{0,200}\"|'[^'\n]{0,200}'))?\)|\[[\w ./@#:`()-]{1,80}\])"
)
_OPENING = {"]": "[", ">": "<"}


def _read_mark(match: re.Match[str]) -> Mark:
    if match.lastgroup:  # escaped, and yet around some words
        mark = match[0][1]
        before = match.string[match.start() - 1 : match.start()]
        closes = mark in "]>" or (mark == "*" and bool(before.strip()))
        return Mark("\\" + _OPENING.get(mark, mark), not closes, closes)
    closes = match[0][0] == "]"
    return Mark("[", not closes, closes)


SYNTAX = Syntax(
    r"[\[\\]",
    {"code": rf"!\[{_TARGET}|\[\^[\w-]{{1,40}}\]|\\[_`#|]", "tag": r"\\[*\[\]<>]"},
    marks=rf"(?<![A-Za-z0-9_\]])!?\[(?={_TEXT}{_TARGET})|{_TARGET}",
    read_mark=_read_mark,
)
