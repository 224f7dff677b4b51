"""Refusing to translate line by line what is not plain text."""

from __future__ import annotations

import re
from itertools import pairwise
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.registry import (
    BY_ENDING,
    NAMED,
    SAMPLE_BYTES,
    Format,
    sample_text,
    signed_format,
)

_SETTING = re.compile(r"-?[A-Za-z][\w.-]* ?=(?!=)")
_YAML_KEY = re.compile(r" *(?:- )?[\"']?[a-z_][\w.-]*[\"']?:(?: |$)")
_QUOTED = re.compile(r'"[^"]*"')


def refusal(name: Path | str, found: Format, *, is_named: bool) -> EbmtError:
    """Return the error for input in another format, with the ways out."""
    remedy = f"add --format {found.name}" if found.is_translatable() else found.remedy
    cause = f"{'is' if is_named else 'looks like'} {found.title}, not plain text; {remedy}"
    return EbmtError.at(name, None, f"{cause}. --format text would take it line by line")


def require_plain_text(name: str, start: bytes) -> None:
    """Refuse input whose first bytes show it to be in some format."""
    sample = sample_text(start)
    if found := signed_format(sample) or _by_lines(sample):
        raise refusal(name, found, is_named=False)


def _by_lines(sample: str) -> Format | None:
    """Recognise the formats that have no signature, when every line fits."""
    whole = sample.rpartition("\n")[0] if len(sample) > SAMPLE_BYTES // 5 else sample
    every = [line.rstrip() for line in whole.split("\n") if line.strip()]
    lines = [line for line in every if not line.lstrip().startswith(("#", "!", "---"))]
    outer = [line for line in lines if not line.startswith((" ", "\t", "}"))]
    if sum(line.startswith(("```", "~~~")) for line in every) > 1:
        return NAMED["markdown"]
    if len(every) < 2 or not outer:
        return None
    if every[0].startswith("<") and re.match(r"\s*<([\w:]+)[^<>]*>\s*\n\s*<(?!/)", whole):
        return BY_ENDING[".html" if re.match(r"<(div|p|ul|table)\b", whole) else ".svg"]
    if all(map(_SETTING.match, outer)) and (len(outer) > 1 or len(outer) < len(every)):
        return NAMED["fluent" if re.search(r"\{ *[$-]", whole) else "properties"]
    if re.fullmatch(r"\[[\w .-]+\]", outer[0]) and outer[1:] and _SETTING.match(outer[1]):
        return BY_ENDING[".ini"]
    if all(map(_YAML_KEY.match, outer)) and any(
        above.endswith(":") and below.startswith(" ") and _YAML_KEY.match(below)
        for above, below in pairwise(lines)
    ):
        return NAMED["yaml"]
    return BY_ENDING[".csv"] if any(_is_table(lines, d) for d in ",;") else None


def _is_table(lines: list[str], delimiter: str) -> bool:
    """In prose a space follows a comma, unless it is in a number or in an unspaced script."""
    bare = [_QUOTED.sub("x", line) for line in lines]
    counts = {len(re.findall(rf"(?<![0-9]){delimiter}|{delimiter}(?![0-9])", x)) for x in bare}
    is_prose = any(f"{delimiter} " in line or f" {delimiter}" in line for line in bare)
    is_regular = len(bare) > 1 and len(counts) == 1 and counts != {0}
    return (
        is_regular
        and not is_prose
        and bare[0].split(delimiter)[0].isascii()
        and not all(line.endswith(delimiter) for line in bare)
    )
