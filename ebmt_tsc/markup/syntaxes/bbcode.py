"""BBCode. A word in square brackets is a tag only if it is closed, or has a value."""

from __future__ import annotations

import re

from ebmt_tsc.markup.syntax import Mark, Syntax

_NAME = r"[A-Za-z][A-Za-z0-9_]{0,30}"
_REFERENCES = "method|member|param|constant|signal|enum|annotation|theme_item"
"""Godot's links to its class reference."""
_ADDRESS = r"\((?:\w+:|[/#]|[\w./-]{1,200}\.\w{1,5}[)#])"
"""What makes the word in brackets before it a Markdown link."""


def _read_mark(match: re.Match[str]) -> Mark:
    closes = match[0][1] == "/"
    return Mark("[" + re.split(r"[\]= ]", match[0].strip("[/"))[0].lower(), not closes, closes)


SYNTAX = Syntax(
    r"\[",
    {
        "newline": r"\[br\]",
        "code": "|".join(
            rf"\[{name}(?:[= ][^\[\]]{{0,80}})?\](?s:.{{1,500}}?)\[/{name}\]"
            for name in ("code", "codeblock", "kbd", "img")
        )
        + rf"|\[url\][^\[\]]{{1,500}}\[/url\]|\[(?:{_REFERENCES}) [\w.@/]{{1,80}}\](?!\()",
        "tag": rf"\[(?:/{_NAME}|{_NAME}(?: {_NAME})?=[^\[\]\n]{{1,500}}|\*|hr)\](?!\()",
    },
    marks=rf"\[{_NAME}\](?=(?s:.){{0,2000}}?\[/)(?!{_ADDRESS})|\[/{_NAME}\]",
    read_mark=_read_mark,
)
