"""URLs and e-mail addresses."""

from __future__ import annotations

from ebmt_tsc.markup.syntax import Syntax

# An address ends where a script without spaces begins.
_INSIDE = r"[^\s<>\"`()\[\]*\u0e00-\u109f\u1780-\u17ff\u2e80-\U0003ffff]"
_BRACKETS = rf"\({_INSIDE}{{0,200}}\)|\[(?!/){_INSIDE}{{0,200}}\]"
_SCHEME = r"(?<![A-Za-z0-9])[a-z][a-z0-9+]{1,15}://"
_URL = rf"(?:{_SCHEME}|www\.)(?:{_INSIDE}|{_BRACKETS}){{0,2000}}(?:[A-Za-z0-9_/#=}}]|{_BRACKETS})"
_MAIL = r"(?<![A-Za-z0-9_.+-])[A-Za-z0-9_.+-]{1,64}@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63}){1,8}"

SYNTAX = Syntax(
    r"@|://|\.(?<=www.)", {"code": rf"<(?:{_URL}|{_MAIL})>|{_URL}|{_SCHEME}|(?:mailto:)?{_MAIL}"}
)
