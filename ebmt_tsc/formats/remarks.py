"""What a filled file says about a draft, in the formats that can hold a remark."""

from __future__ import annotations

import re
from collections.abc import Iterable

from ebmt_tsc.segment import Draft

TOOL = "ebmt-tsc"
EXACT = 100
LEAST_FUZZY = 70
"""Below this match, a draft is labelled as machine translation rather than as a fuzzy match."""

_BREAKS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]+")


def warning_lines(drafts: Iterable[Draft]) -> list[str]:
    """Return each distinct warning as one line, with no control character in it."""
    lines = (f"warning ({w.kind}): {w.message}" for draft in drafts for w in draft.warnings)
    return list(dict.fromkeys(_BREAKS.sub(" ", line).strip() for line in lines))
