"""What must come through translation unchanged: variables, numbers, code, addresses and tags.

A placeholder is one token, which is matched and learnt by its class. Paired tags are no tokens at
all: they are taken out before translation and put back around the translation of their words.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ebmt_tsc.text.scripts import UNSPACED

# No token can hold a control character, so these names are no one's word.
VALUE, CODE, TAG, BREAK = CLASSES = ("\x1avalue", "\x1acode", "\x1atag", "\x1abreak")
STAND_INS = {VALUE: "2", CODE: "Smith", TAG: "Smith", BREAK: "."}
"""What a parser or an outside language model is shown for each class."""

_ADDRESS = rf"[^\s<>\"`{UNSPACED}]"
_KINDS = {
    "newline": r"\r?\n[ \t\r\n]*|(?i:<br ?/?>)",
    "code": r"``(?!\s)(?:(?!``|'').){1,500}(?<!\s)``"
    r"|(?::[\w:+.-]{1,40}:)?`(?![\s`])[^`\n]{1,500}(?<!\s)`(?!`)_{0,2}"
    rf"|(?:(?:https?|ftp)://|www\.){_ADDRESS}{{0,2000}}[A-Za-z0-9_/#=}}]"
    r"|(?<![A-Za-z0-9_.+-])[A-Za-z0-9_.+-]{1,64}@[A-Za-z0-9-]{1,63}(?:\.[A-Za-z0-9-]{1,63}){1,8}",
    "tag": r"</?[A-Za-z0-9][A-Za-z0-9_:.-]{0,60}(?:\s[^<>=]{0,100}=[^<>]{0,2000}|\s?/?)>"
    r"|<!--[^<>]{0,2000}-->|&(?:[A-Za-z]{2,10}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});",
    "variable": r"%(?:\([\w.-]{1,80}\)|[0-9]{1,2}\$)?[-+#0']{0,3}"
    r"(?:[0-9]{1,3}|\*)?(?:\.(?:[0-9]{1,3}|\*))?"
    r"(?:hh|ll|[hlLqjzt])?[diouxXeEfFgGcsr@]|%%|%L?[0-9]{1,2}(?![0-9])"
    r"|\{\{[^{}\n]{0,200}\}\}|\{%[^{}\n]{0,200}%\}|[$%]?\{(?:[\w.\[\]]{0,80}(?:[:!,][^{}\n]{0,80})?)\}"
    r"|\$[A-Za-z_][A-Za-z0-9_]{0,80}",
    "number": r"(?<![A-Za-z0-9_])(?<![0-9][.,:/-])[0-9]++(?:[.,:/-][0-9]++)*+(?![A-Za-z_])",
}
_PLACEHOLDER = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()))
_MAYBE = re.compile(r"[\n`<&%{$@0-9]|://|www\.")
_CLASS_OF = {"newline": BREAK, "code": CODE, "tag": TAG, "variable": VALUE, "number": VALUE}
_TAG_NAME = re.compile(r"<(/?)([A-Za-z0-9][\w:.-]*)(?:.*[^/])?>", re.DOTALL)
_ORDERED = re.compile(r"%[^($]*[A-Za-z@]|\{(?::[^{}]*)?\}|<.*", re.DOTALL)
_MOST_NESTED = 50


class Placeholder(NamedTuple):
    """Where a placeholder is in its text. A paired tag has the `start` of its `partner`."""

    start: int
    end: int
    text: str
    partner: int | None = None


def find_placeholders(text: str) -> list[Placeholder]:
    """Return the placeholders and the paired tags of `text`, in order."""
    if not _MAYBE.search(text):
        return []
    found = [Placeholder(*match.span(), match[0]) for match in _PLACEHOLDER.finditer(text)]
    unclosed: list[tuple[str, int]] = []
    for n, placeholder in enumerate(found):
        if tag := _TAG_NAME.fullmatch(placeholder.text):
            name = tag[2].lower()
            if not tag[1]:
                unclosed = [*unclosed[1 - _MOST_NESTED :], (name, n)]
            elif depths := [depth for depth, entry in enumerate(unclosed) if entry[0] == name]:
                opening, unclosed = unclosed[depths[-1]][1], unclosed[: depths[-1]]
                found[opening] = found[opening]._replace(partner=placeholder.start)
                found[n] = placeholder._replace(partner=found[opening].start)
    return found


def split_at_placeholders(text: str) -> Iterator[tuple[str, Placeholder | None]]:
    """Yield each stretch of ordinary text with the placeholder after it; None after the last."""
    position = 0
    for placeholder in find_placeholders(text):
        yield text[position : placeholder.start], placeholder
        position = placeholder.end
    yield text[position:], None


@lru_cache(maxsize=1 << 16)
def kind_of(token: str) -> str | None:
    """Return newline, code, tag, variable or number if the whole token is such a placeholder."""
    match = _PLACEHOLDER.fullmatch(token)
    return match.lastgroup if match else None


def class_of(token: str) -> str | None:
    """Return the class of a token that is a placeholder."""
    kind = kind_of(token)
    return _CLASS_OF[kind] if kind else None


def keeps_its_order(token: str) -> bool:
    """Return whether a placeholder is known by its place alone, as `%s`, `{}` and lone tags are."""
    return kind_of(token) in ("variable", "tag") and bool(_ORDERED.fullmatch(token))
