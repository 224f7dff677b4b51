"""What a filled file says about a draft."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.segment import Draft

TOOL = "ebmt-tsc"
EXACT = 100
LEAST_FUZZY = 70
"""Below this match, a draft is labelled as machine translation rather than as a fuzzy match."""

_log = logging.getLogger(__name__)
_BREAKS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


def warning_lines(drafts: Iterable[Draft]) -> list[str]:
    """Return each distinct warning as one line, with no control character in it."""
    lines = (f"warning ({w.kind}): {w.message}" for draft in drafts for w in draft.warnings)
    return list(dict.fromkeys(_BREAKS.sub(" ", line).strip() for line in lines))


def report_warnings(path: Path, line: int, draft: Draft) -> None:
    """Log the warnings of a draft whose format has no place for them."""
    for warning in warning_lines([draft]):
        _log.warning("%s", EbmtError.at(path, line, warning))
