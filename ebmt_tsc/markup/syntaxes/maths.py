"""TeX formulas between dollar signs, as Markdown has them: `$x^2 + y$`."""

from __future__ import annotations

from ebmt_tsc.markup.syntax import Syntax

# Prices and variables have dollars too, so a formula must show a power, a command or an equation.
_FORMULA = r"(?=[^$\n]{0,200}[\\^=])[^$\s{(][^$\n]{0,200}(?<![\s=\\])"

SYNTAX = Syntax(r"\$", {"code": rf"(?<![A-Za-z0-9$\\])\$\$?{_FORMULA}\$\$?(?![A-Za-z0-9_{{(])"})
