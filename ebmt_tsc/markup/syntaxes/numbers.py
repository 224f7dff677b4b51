"""Numbers, dates and times in figures."""

from __future__ import annotations

from ebmt_tsc.markup.syntax import Syntax

SYNTAX = Syntax(
    "[0-9]",
    {"number": r"(?<![A-Za-z0-9_])(?<![0-9][.,:/-])[0-9]++(?:[.,:/-][0-9]++)*+(?![A-Za-z_])"},
)
