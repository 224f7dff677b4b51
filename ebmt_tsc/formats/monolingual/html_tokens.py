"""HTML as tags and text with their places, in linear time whatever its faults."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

_MARKUP = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<[?%].*?(?:[?%]>|\Z)|<![^>]*+>?"
    r"|\{\{[^{}]{0,500}\}\}|\{%(?:[^%{]|%(?!\})|\{(?!%)){0,500}+%\}"
    r"""|<(/?)([A-Za-z][^\s/>]*+)(?:[^>=]++|=\s*+"[^"]*+"|=\s*+'[^']*+'|=)*+>?""",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(r"""([^\s/>=]++)(?:\s*+=\s*+("[^"]*+"|'[^']*+'|[^\s>]++))?""")
_RAW = ("script", "style", "textarea")


class Value(NamedTuple):
    """An attribute's value as written, and its range with any quotation marks."""

    text: str
    start: int
    end: int


class Token(NamedTuple):
    """Text has no `name`; a comment or a template's code is named by how it starts.

    A tag that `is_whole` needs no end tag: it closes itself, or is a script with its content.
    """

    name: str
    start: int
    end: int
    text: str
    is_end: bool = False
    is_whole: bool = False

    def attributes(self) -> dict[str, Value]:
        """Return the attributes that have a value, by their names in lower case."""
        found = _ATTRIBUTE.finditer(self.text) if self.name[:1].isalpha() else ()
        return {
            m[1].lower(): Value(
                m[2][1:-1] if m[2][0] in "\"'" else m[2],
                self.start + m.start(2),
                self.start + m.end(2),
            )
            for m in found
            if m[2]
        }


def tokens(text: str, start: int, end: int) -> Iterator[Token]:
    """Yield all of a range of `text`."""
    while found := _MARKUP.search(text, start, end):
        if found.start() > start:
            yield Token("", start, found.start(), text[start : found.start()])
        name = (found[2] or ("<!--" if found[0].startswith("<!--") else found[0][:2])).lower()
        start, is_whole = found.end(), found[0].endswith("/>")
        if name in _RAW and not (found[1] or is_whole):
            closing = re.compile(rf"</{name}\s*>", re.IGNORECASE).search(text, start, end)
            start, is_whole = closing.end() if closing else end, True
        yield Token(name, found.start(), start, found[0], bool(found[1]), is_whole)
    if start < end:
        yield Token("", start, end, text[start:end])
