"""Numbers, dates and times in figures."""

from __future__ import annotations

from ebmt_tsc.markup.syntax import Syntax

_SIGN = r"(?:(?<![0-9A-Za-zÀ-ԯ_)\]}>%.-])(?:[-−]\.?|(?<![^\s(=])\.))?"
"""A minus sign, or the point of `.5`, belongs to its number. A hyphen after a word does not."""
_FIGURES = r"(?<![A-Za-z0-9_])(?<![0-9][.,:/-])[0-9]++(?:[.,:/-][0-9]++)*+(?![A-Za-z_])"

SYNTAX = Syntax("[0-9]", {"number": _SIGN + _FIGURES})
