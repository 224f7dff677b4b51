"""HTML and XML: tags, comments and entities. What is marked as code is not translated."""

from __future__ import annotations

import re

from ebmt_tsc.markup.syntax import Mark, Syntax

_NAME = re.compile(r"</?([A-Za-z0-9][\w:.-]*)")
_VERBATIM = ("code", "kbd", "samp", "tt", "var", "xliff:g")


def _read_mark(match: re.Match[str]) -> Mark:
    name = _NAME.match(match[0])
    if not name or match[0].endswith("/>"):
        return Mark("<", False, False)
    return Mark(f"<{name[1].lower()}", match[0][1] != "/", match[0][1] == "/")


SYNTAX = Syntax(
    "[<&]",
    {
        "newline": r"(?i:<br ?/?>)",
        "code": "|".join(rf"<{n}(?: [^<>]{{0,200}})?>[^<>]{{1,500}}</{n}>" for n in _VERBATIM),
        "variable": r"<%[^<>]{1,200}%>",
        "tag": r"</?[A-Za-z0-9][A-Za-z0-9_:.-]{0,60}(?:\s[^<>=]{0,100}=[^<>]{0,2000}|\s?/?)>"
        r"|<!--[^<>]{0,2000}-->|&(?:[A-Za-z][A-Za-z0-9.]{1,30}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});",
    },
    read_mark=_read_mark,
)
