"""The codes by which clients know a model's languages."""

from __future__ import annotations

import re

from babel import Locale
from babel.core import get_global

from ebmt_tsc.config import primary_language
from ebmt_tsc.languages.records import language
from ebmt_tsc.text.languages import likeness

_SCRIPT = re.compile(r"[-_]([A-Za-z]{4})(?![^-_])")


def codes_of(code: str, *, falls_back: bool = False) -> list[str]:
    """Return the codes to list for a language, the plainest first.

    A client that `falls_back` asks for `zh` where `zh-Hant` is not listed. It is not told of a
    bare code, under which it would take one script for another.
    """
    primary, written = primary_language(code), code.replace("_", "-")
    if language(code).has_two_scripts:
        if likeness("zh-Hans", code) < 2:
            return ["zh-Hant", "zt"]
        return ["zh-Hans"] if falls_back else ["zh", "zh-Hans"]
    usual = _script(get_global("likely_subtags").get(primary, ""))
    if falls_back and _script(code) not in ("", usual):
        return [f"{primary}-{_script(code)}"]
    return list(dict.fromkeys([primary, written]))


def names(asked: str, code: str) -> bool:
    """Return whether a client's code, such as `zh_CN` or `eng`, is the model's."""
    if len({_script(asked), _script(code)} - {""}) > 1:
        return False
    return asked in codes_of(code) or likeness(asked, code) > 1 or asked == primary_language(code)


def english_name(code: str) -> str:
    """Return a language's name."""
    return str(Locale("en").languages.get(primary_language(code), code))


def _script(code: str) -> str:
    return found[1].title() if (found := _SCRIPT.search(code)) else ""
