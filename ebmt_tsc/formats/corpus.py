"""Detecting the format of each corpus file, and reading them all."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, islice, zip_longest
from pathlib import Path

from ebmt_tsc.config import is_named_conllu
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.formats.folders import corpus_files
from ebmt_tsc.formats.language_names import coded_language
from ebmt_tsc.formats.monolingual.pairing import paired_entries
from ebmt_tsc.formats.registry import (
    TEXT,
    Format,
    ending_of,
    named_format,
    sample_of,
    signed_format,
)
from ebmt_tsc.formats.table import read_table
from ebmt_tsc.languages.records import language
from ebmt_tsc.text.lines import iter_lines, read_lines
from ebmt_tsc.text.scripts import unspaced_share

_Reader = Callable[[Path, Languages, str | None], Iterator[Entry]]
_BARS = re.compile(r"(?:^|\s)\|\|\|(?:\s|$)")


def read_corpus(
    paths: Sequence[Path], languages: Languages, encoding: str | None
) -> Iterator[tuple[str, Entry]]:
    """Yield every pair with its file's name.

    Plain and monolingual files go in twos: a source, then its translation.
    """
    named = corpus_files(paths, languages)
    formats = [corpus_format(path) for path, _ in named]
    readers = [
        _reader(path, found, encoding) for (path, _), found in zip(named, formats, strict=True)
    ]
    if formats == [TEXT, TEXT] and None in readers:
        readers = [None, None]  # one side of a line-aligned corpus may be full of tabs or bars
    waiting: dict[Format, tuple[Path, str]] = {}
    for (path, name), found, reader in zip(named, formats, readers, strict=True):
        if reader:
            yield from ((name, entry) for entry in reader(path, languages, encoding))
        elif found not in waiting:
            waiting[found] = path, name
        else:
            source, name = waiting.pop(found)
            yield from ((name, e) for e in _two_files(found, source, path, languages, encoding))
    for found, (path, _) in waiting.items():
        if found is TEXT:
            read_lines(path, encoding)  # if it cannot be read, that is why its kind is unknown
        remedy = f"give its translation ({found.title}) after it, or a bilingual file such as TMX"
        raise EbmtError.at(path, None, f"has one side only; {remedy}")


def corpus_format(path: Path) -> Format:
    """Return a file's format by its name or else its content; refuse one that gives no pairs."""
    if is_named_conllu(path):
        remedy = "give the sentences as text, and this file with --trees or --target-trees"
        raise EbmtError.at(path, None, f"holds trees; {remedy}")
    found = named_format(path)
    if found in (None, TEXT) or ending_of(path) in (".mxliff", ".txlf", ".ts"):  # ts is Tsonga
        found = signed_format(sample_of(path))
    if found and found.kind == "foreign":
        raise EbmtError.at(path, None, f"is {found.title}; {found.remedy}")
    return found or TEXT


def require_unswapped(pairs: Iterable[tuple[str, str, str]], languages: Languages) -> None:
    """Refuse a file, of (name, source, target), whose scripts show its sides to be swapped."""
    source, target = (language(code).is_unspaced for code in languages)
    for name, own in groupby(pairs, key=lambda pair: pair[0]):
        _, sources, targets = zip(*islice(own, 1000), strict=True)
        if (unspaced_share(sources) - unspaced_share(targets)) * (target - source) > 0.5:
            cause = f"the sides look swapped; put {languages.source} first, or name the columns"
            raise EbmtError.at(name, None, cause)


def _reader(path: Path, found: Format, encoding: str | None) -> _Reader | None:
    """Return the reader of a file that has both languages."""
    if (found is TEXT or found.name == "table") and _mostly(_BARS, path, encoding):
        return _with_bars
    if found is TEXT:
        return read_table if _mostly(re.compile(r"\S *\t"), path, encoding) else None
    return None if found.kind == "monolingual" else found.function(path, "read")


def _two_files(
    found: Format, source: Path, target: Path, languages: Languages, encoding: str | None
) -> Iterator[Entry]:
    if found is TEXT:
        return _line_aligned(source, target, encoding)
    if coded_language(source.stem) and coded_language(target.stem):
        languages.require(source.stem, target.stem, target)
    scan = found.function(source, "scan")
    ours, theirs = (scan(path, languages, encoding) for path in (source, target))
    return paired_entries(ours, theirs, target, languages)


def _mostly(pattern: re.Pattern[str], path: Path, encoding: str | None) -> bool:
    try:
        lines = list(islice(filter(str.strip, iter_lines(path, encoding)), 200))
    except EbmtError:  # the file's own reader will say why
        return False
    return 3 * sum(bool(pattern.search(line)) for line in lines) > 2 * len(lines)


def _with_bars(path: Path, languages: Languages, encoding: str | None) -> Iterator[Entry]:
    for number, line in enumerate(iter_lines(path, encoding), 1):
        sides = _BARS.split(line)
        if len(sides) == 2:
            yield Entry(number, sides[0], sides[1])
        else:
            yield Entry(number, skipped="without just one |||" * bool(line.strip()))


def _line_aligned(source: Path, target: Path, encoding: str | None) -> Iterator[Entry]:
    """The longer file may end in blank lines."""
    sizes = [0, 0]
    sides = iter_lines(source, encoding), iter_lines(target, encoding)
    for number, (ours, theirs) in enumerate(zip_longest(*sides), 1):
        if ours is not None and theirs is not None:
            sizes = [number, number]
            yield Entry(number, ours, theirs)
        elif (ours or theirs or "").strip():
            sizes[ours is None] = number
    if sizes[0] != sizes[1]:
        cause = f"has {sizes[1]} lines, but {source} has {sizes[0]}"
        raise EbmtError.at(target, None, f"{cause}; they must match line by line")
