"""The backslash escapes that Java, Android and Apple share."""

from __future__ import annotations

import re

_ESCAPE = re.compile(r"\\(?:[uU]([0-9A-Fa-f]{4})|(.)|\Z)", re.DOTALL)
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f"}
_NAMED = {"\n": r"\n", "\r": r"\r", "\t": r"\t"}


def unescaped(text: str) -> str:
    """Return `text` with each escape as its character. A backslash before another is dropped."""

    def character(match: re.Match[str]) -> str:
        return chr(int(match[1], 16)) if match[1] else _CONTROLS.get(match[2], match[2] or "")

    return whole_characters(_ESCAPE.sub(character, text)) if "\\" in text else text


def whole_characters(text: str) -> str:
    """Join surrogate pairs, and replace the halves that have no partner."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")


def backslashed(text: str, special: str = "", *, is_ascii: bool = False, letter: str = "u") -> str:
    """Escape backslashes, the `special` marks, controls, and if `is_ascii` all that is not."""

    def escape(match: re.Match[str]) -> str:
        if match[0] in special + "\\":
            return "\\" + match[0]
        units = re.findall("....", match[0].encode("utf-16-be").hex())
        return _NAMED.get(match[0]) or "".join(f"\\{letter}{unit}" for unit in units)

    last = "\U0010ffff" if is_ascii else "\x9f"
    return re.sub(f"[{re.escape(special)}\\\\\0-\x1f\x7f-{last}]", escape, text)
