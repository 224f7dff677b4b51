"""Which language a heading or a file's name stands for."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache

from ebmt_tsc.languages import records

_CODE = re.compile(r"([a-z]{2,3})(?:[-_](?:[a-z]{4}|r?[a-z]{2}|[0-9]{3})){0,2}")


def coded_language(label: str) -> str:
    """Return `de` for `de`, `DE-at` or `deu`; nothing for what is no code of a common language."""
    found = _CODE.fullmatch(label.strip().lower())
    return _codes().get(found[1], "") if found else ""


def names_in(spoken: Iterable[str]) -> dict[str, str]:
    """Return the code of each language's name, case-folded, in the `spoken` languages."""
    return {name: code for language in spoken for name, code in _names(language).items()}


def names_region(label: str, code: str) -> bool:
    """Return whether a label names the region of a code, as `French (Canada)` does `fr-CA`'s."""
    from babel import Locale

    region = re.split("[-_]", code)[-1].upper() if len(code) > 3 else ""
    names = {region, {"GB": "UK"}.get(region), Locale("en").territories.get(region)}
    return any(name and re.search(rf"[( ]{re.escape(name)}", label) for name in names)


@cache
def own_names() -> dict[str, str]:
    """Return the code of each language's name for itself. This loads every locale."""
    codes = set(_codes().values())
    return {name: code for code in codes for name, meant in _names(code).items() if meant == code}


@cache
def _codes() -> dict[str, str]:
    from babel import localedata
    from babel.core import get_global

    codes = {code: code for code in localedata.locale_identifiers() if len(code) == 2}
    aliases = get_global("language_aliases").items()
    return codes | {old: new for old, new in aliases if len(old) == 3 and new in codes}


@cache
def _names(spoken: str) -> dict[str, str]:
    from babel import Locale, localedata

    listed = Locale(spoken).languages.items() if localedata.exists(spoken) else ()
    names = {
        str(name).casefold(): code.partition("_")[0]
        for code, name in listed
        if len(code.partition("_")[0]) == 2 or code == spoken
    }
    if records.language(spoken).has_two_scripts:
        names |= {name.replace("语", "文"): code for name, code in names.items()}
        names |= dict.fromkeys(("汉语", "繁體中文"), "zh")
    return names
