"""Bracketed treelets, as `search` takes them: `(PP (IN on) (NP DT // (NN table)))`."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.penn import unescape
from ebmt_tsc.text.token_spans import for_terminal

MAX_NODES = 120
_TOKEN = re.compile(r"[()]|//(?=\s*[^\s)])|[^\s()]+")


class Term(NamedTuple):
    """A name at `column` of the query. It is `bare` without brackets, and `anywhere` after `//`."""

    name: str
    column: int
    bare: bool
    anywhere: bool
    children: tuple[Term, ...] = ()

    def word(self) -> str:
        """Return the name as a word."""
        return unescape(unicodedata.normalize("NFC", self.name))


def parse_treelet(text: str) -> Term:
    """Return the treelet in `text`, or point at what is wrong with it."""
    found = [(match[0], match.start()) for match in _TOKEN.finditer(text)]
    names = [column for token, column in found if token not in ("(", ")", "//")]
    if len(names) > MAX_NODES:
        raise error_at(text, names[MAX_NODES], f"a treelet may have up to {MAX_NODES} names")
    tokens = iter([*found, ("", len(text.rstrip()))])
    term = _term(text, tokens, *next(tokens), anywhere=False)
    token, column = next(tokens)
    if token:
        cause = (
            "this bracket closes nothing" if token == ")" else "the treelet has ended before this"
        )
        raise error_at(text, column, cause)
    return term


def error_at(text: str, column: int, cause: str) -> EbmtError:
    """Return an error that shows the query with a caret under `column`."""
    shown = for_terminal(text)
    indent = sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in shown[:column])
    return EbmtError(f"query, column {column + 1}: {cause}\n  {shown}\n  {' ' * indent}^")


def _term(
    text: str, tokens: Iterator[tuple[str, int]], token: str, column: int, *, anywhere: bool
) -> Term:
    name, place = next(tokens) if token == "(" else (token, column)
    if name in ("", "(", ")", "//"):
        raise error_at(text, place, "expected a name here, as in (NP (DT the) NN)")
    if token != "(":
        return Term(name, place, True, anywhere)
    children: list[Term] = []
    for following, at in tokens:
        if following == ")":
            return Term(name, place, False, anywhere, tuple(children))
        if not following:
            break
        start = next(tokens) if following == "//" else (following, at)
        children.append(_term(text, tokens, *start, anywhere=following == "//"))
    raise error_at(text, column, "this bracket is never closed")
