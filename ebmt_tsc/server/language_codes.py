"""The codes by which clients know a model's languages."""

from __future__ import annotations

from babel import Locale

from ebmt_tsc.config import primary_language
from ebmt_tsc.text.languages import likeness


def codes_of(code: str) -> list[str]:
    """Return the codes to list for a language, the plainest first."""
    if (primary := primary_language(code)) != "zh":
        return list(dict.fromkeys([primary, code.replace("_", "-")]))
    return ["zh", "zh-Hans"] if likeness("zh-Hans", code) > 1 else ["zh-Hant", "zt"]


def names(asked: str, code: str) -> bool:
    """Return whether a client's code, such as `zh_CN` or `eng`, is the model's."""
    return asked in codes_of(code) or likeness(asked, code) > 1 or asked == primary_language(code)


def english_name(code: str) -> str:
    """Return a language's name."""
    return str(Locale("en").languages.get(primary_language(code), code))
