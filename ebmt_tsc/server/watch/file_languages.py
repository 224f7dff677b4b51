"""Telling the model's files from the other languages' that share their folder."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from babel import localedata

from ebmt_tsc.config import primary_language
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.server.language_codes import names

_CODE = re.compile(r"(?:^|[-_.])([a-z]{2}(?:[-_](?:[A-Z][a-z]{3}|[A-Z]{2}))*)$")
_REGION = re.compile(r"[-_]([A-Za-z]{2})(?![A-Za-z])")


class FileLanguages(Languages):
    """Stricter than a build, which is given its files one by one: no pair is turned round, and
    another script or region is another language."""

    named = ""
    """The target language by the file's name, for a file that states none."""

    def entry(self, labels: tuple[str, str], entry: Entry) -> Entry:
        """Return the pair if it is in these languages, and else nothing but its line."""
        if all(map(_is_ours, (labels[0], labels[1] or self.named), self)):
            return super().entry(("", ""), entry)
        return Entry(entry.line, skipped="in other languages")


def languages_for(path: Path, codes: tuple[str, str]) -> FileLanguages:
    """Return the languages to read with. Names are like `fr.po`, `app_fr.xlf` or `fr/app.po`."""
    languages = FileLanguages(*codes)
    folder = path.parent.parent if path.parent.name == "LC_MESSAGES" else path.parent
    found = [match[1] for name in (path.stem, folder.name) if (match := _CODE.search(name))]
    known = [code for code in found if localedata.exists(primary_language(code))]
    if known and not any(_is_ours(code, codes[1]) for code in known):
        languages.named = known[0]
    return languages


@cache
def _is_ours(label: str, code: str) -> bool:
    regions = {found[1].upper() for text in (label, code) if (found := _REGION.search(text))}
    return not label or (names(label, code) and len(regions) < 2)
