"""Telling a corpus's files apart, and reading them all."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, islice
from pathlib import Path

from ebmt_tsc.config import corpus_files, extension_of, is_named_conllu, primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.formats.po import read_po
from ebmt_tsc.formats.table import read_delimited, read_xlsx
from ebmt_tsc.formats.tmx import read_tmx
from ebmt_tsc.formats.xliff import read_xliff
from ebmt_tsc.text.encodings import opened
from ebmt_tsc.text.lines import iter_lines, read_lines
from ebmt_tsc.text.scripts import UNSPACED_LANGUAGES, unspaced_share

_Reader = Callable[[Path, Languages, str | None], Iterator[Entry]]
_READERS: dict[str, _Reader] = {
    "tmx": read_tmx,
    "xliff": read_xliff,
    "po": read_po,
    "table": read_delimited,
    "xlsx": read_xlsx,
}
_BARS = re.compile(r"(?:^|\s)\|\|\|(?:\s|$)")
_ROOT = re.compile(rb"\W*(?:<[?!][^>]*>\s*)*<(tmx|xliff)\b")


def read_corpus(
    paths: Sequence[Path], languages: Languages, encoding: str | None
) -> Iterator[tuple[str, Entry]]:
    """Yield every pair with its file's name. Plain files go in twos: a source, then its target."""
    named = list(corpus_files(paths))
    readers = [_reader(path, encoding) for path, _ in named]
    if len(named) == 2 and None in readers and not any(extension_of(path) for path, _ in named):
        readers = [None, None]  # one side of a line-aligned corpus may be full of tabs or bars
    waiting: tuple[Path, str] | None = None
    for (path, name), reader in zip(named, readers, strict=True):
        if reader:
            yield from ((name, entry) for entry in reader(path, languages, encoding))
        elif waiting:
            yield from ((waiting[1], entry) for entry in _line_aligned(waiting[0], path, encoding))
            waiting = None
        else:
            waiting = path, name
    if waiting:
        read_lines(waiting[0], encoding)  # if it cannot be read, that is why its kind is unknown
        cause = "has one side only; give its target file after it, or a bilingual file such as TMX"
        raise EbmtError.at(waiting[0], None, cause)


def require_unswapped(pairs: Iterable[tuple[str, str, str]], languages: Languages) -> None:
    """Refuse a file, of (name, source, target), whose scripts show its sides to be swapped."""
    source, target = (primary_language(code) in UNSPACED_LANGUAGES for code in languages)
    for name, own in groupby(pairs, key=lambda pair: pair[0]):
        _, sources, targets = zip(*islice(own, 1000), strict=True)
        if (unspaced_share(sources) - unspaced_share(targets)) * (target - source) > 0.5:
            cause = f"the sides look swapped; put {languages.source} first, or name the columns"
            raise EbmtError.at(name, None, cause)


def _reader(path: Path, encoding: str | None) -> _Reader | None:
    if is_named_conllu(path):
        remedy = "give the sentences as text, and this file with --trees or --target-trees"
        raise EbmtError.at(path, None, f"holds trees; {remedy}")
    if kind := extension_of(path):
        return _with_bars if kind == "table" and _mostly(_BARS, path, encoding) else _READERS[kind]
    with opened(path) as stream:
        if root := _ROOT.match(stream.read(4096).replace(b"\0", b"")):
            return _READERS[root[1].decode()]
    if _mostly(_BARS, path, encoding):
        return _with_bars
    return read_delimited if _mostly(re.compile(r"\S *\t"), path, encoding) else None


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
    sides = read_lines(source, encoding), read_lines(target, encoding)
    for lines in sides:
        while len(lines) > min(map(len, sides)) and not lines[-1].strip():
            lines.pop()
    if len(sides[0]) != len(sides[1]):
        cause = f"has {len(sides[1])} lines, but {source} has {len(sides[0])}"
        raise EbmtError.at(target, None, f"{cause}; they must match line by line")
    return (Entry(number, *pair) for number, pair in enumerate(zip(*sides, strict=True), 1))
