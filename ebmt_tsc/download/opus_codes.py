"""The codes under which OPUS files Tatoeba's languages.

They are ISO 639-1 where Tatoeba's own three-letter code has such a twin. For a macrolanguage,
Tatoeba often has only its members.
"""

from __future__ import annotations

import logging

from babel.core import get_global

from ebmt_tsc.config import primary_language
from ebmt_tsc.errors import EbmtError

_FILED_UNDER = {
    "bh": "bho",
    "cr": "crk",
    "fa": "pes",
    "ff": "fuc",
    "fil": "tl",
    "iu": "ike",
    "kok": "gom",
    "kr": "knc",
    "kv": "kpv",
    "ms": "zsm",
    "ne": "npi",
    "no": "nb",
    "sw": "swh",
    "zh": "cmn",
}
_FILED_APART = {"bcl", "fuv", "kmr", "mhr", "pnb", "swc"}
"""CLDR takes each for another spelling of its macrolanguage."""
_SLOVAK = "OPUS's converter for Tatoeba files Slovak under Slovenian's code, `sl`"

_log = logging.getLogger(__name__)


def opus_code(code: str) -> str:
    """Return OPUS's code for a language, with a warning if it holds more than was asked for."""
    name = primary_language(code)
    usual = primary_language(get_global("language_aliases").get(name, name))
    if name not in _FILED_APART and (len(usual) == 2 or usual in _FILED_UNDER):
        name = usual
    if name == "sk":
        raise EbmtError(f"there is no Slovak archive: {_SLOVAK}")
    if name == "sl":
        _log.warning("%s, so expect both languages", _SLOVAK)
    elif code.lower() != primary_language(code):
        _log.warning("OPUS has no archive for just %s: you get all its scripts and regions", code)
    return _FILED_UNDER.get(name, name)
