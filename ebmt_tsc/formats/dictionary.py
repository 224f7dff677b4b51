"""Bilingual dictionaries as TSV (source, tab, target) or CC-CEDICT."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.languages.records import language
from ebmt_tsc.text.lines import iter_lines

_CEDICT_LINE = re.compile(r"(\S+) (\S+) \[[^\]]*\] /(.*)/")
_REMARK = re.compile(r"\([^()]*\)")
_PLAIN_GLOSS = re.compile(r"(?:to |an? |the )?([A-Za-z]+)")
_TRADITIONAL = re.compile(r"[-_](hant|tw|hk|mo)\b", re.IGNORECASE)


class Entry(NamedTuple):
    """A translation. `weight` ranks a dictionary's main senses above its minor ones."""

    source: str
    target: str
    weight: float


def read_dictionary(
    path: Path, source_lang: str, target_lang: str, encoding: str | None = None
) -> list[Entry]:
    """Return the entries, from `source_lang` to `target_lang`. Lines from `#` are comments."""
    entries: list[Entry] = []
    for number, line in enumerate(iter_lines(path, encoding), 1):
        if not line.strip() or line.startswith("#"):
            continue
        if "\t" not in line.strip() and (match := _CEDICT_LINE.fullmatch(line.strip())):
            chinese = match[1] if _TRADITIONAL.search(f"{source_lang} {target_lang}") else match[2]
            if language(source_lang).has_resources:
                entries += [Entry(word, chinese, weight) for word, weight in _glosses(match[3])]
            else:
                entries += [Entry(chinese, word, weight) for word, weight in _glosses(match[3])]
            continue
        fields = [_unquoted(field.strip()) for field in line.split("\t")]
        if len(fields) < 2 or not all(fields[:2]):
            cause = "expected a word, a tab and its translation, or a CC-CEDICT entry"
            raise EbmtError.at(path, number, cause)
        entries.append(Entry(fields[0], fields[1], 1.0))
    return entries


def _unquoted(field: str) -> str:
    """Undo a spreadsheet's quoting."""
    if len(field) > 2 and field[0] == field[-1] == '"':
        return field[1:-1].replace('""', '"').strip()
    return field


def _glosses(definitions: str) -> Iterator[tuple[str, float]]:
    """Yield the glosses that are single words. Later and qualified ones weigh less."""
    for rank, gloss in enumerate(re.split("[/;]", definitions), 1):
        bare, remarks = _REMARK.subn("", gloss)
        if match := _PLAIN_GLOSS.fullmatch(bare.strip()):
            yield match[1], 1 / (rank + remarks)
