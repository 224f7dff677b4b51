"""Example-based machine translation with tree-string correspondences.

The names in `__all__` are the public API. Every submodule is private and may change.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.result import Translation

if TYPE_CHECKING:
    from ebmt_tsc.translator import Translator

__all__ = ["EbmtError", "Translation", "Translator"]


def __getattr__(name: str) -> object:
    """Import the translator, and NumPy with it, only when it is asked for."""
    if name == "Translator":
        from ebmt_tsc.translator import Translator

        return Translator
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
