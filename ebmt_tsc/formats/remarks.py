"""The match and warning comments that are written beside a draft."""

from __future__ import annotations

import logging
import re
from collections.abc import Collection, Iterable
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


def adviser_lines(drafts: Iterable[Draft]) -> list[str]:
    """Return a line for each draft in which the adviser had a hand, naming its own words."""
    advised = (draft.adviser_words for draft in drafts if draft.adviser_words is not None)
    named = (", ".join(dict.fromkeys(w for w in own if w[0].isalnum())) for own in advised)
    lines = (f"no example supports: {n}" if n else "examples support every word" for n in named)
    return list(dict.fromkeys(f"by the adviser; {_BREAKS.sub(' ', line)}" for line in lines))


def remark_lines(drafts: Collection[Draft]) -> list[str]:
    """Return all that a file notes of some drafts, but for their match."""
    return adviser_lines(drafts) + warning_lines(drafts)


def report_warnings(path: Path, line: int, draft: Draft) -> None:
    """Log the warnings of a draft whose format has no place for them."""
    for warning in warning_lines([draft]):
        _log.warning("%s", EbmtError.at(path, line, warning))
