"""The files of a corpus's folders, with each monolingual file beside its translation.

Uses the standard library alone, for Make's sake.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.registry import ending_of, named_format
from ebmt_tsc.languages import records

_TRADITIONAL = re.compile("hant|tw|hk")


def files_below(folder: Path) -> list[Path]:
    """Return a folder's files at any depth, without hidden ones, backups or installed packages."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if name[0] != "." and name != "node_modules"]
        found += [Path(parent, name) for name in names if name[0] not in ".~"]
    return sorted(filter(Path.is_file, found))


def corpus_files(paths: Sequence[Path], languages: Sequence[str]) -> list[tuple[Path, str]]:
    """Return each file with the name that its examples get.

    A folder gives its bilingual files, and the monolingual ones that have a translation.
    """
    below = {path: list(_corpus_files_below(path)) for path in paths if path.is_dir()}
    names = {
        file: file.relative_to(path).as_posix() if path in below else path.name
        for path in paths
        for file in below.get(path, [path])
    }
    single = {file for file in names if (f := named_format(file)) and f.kind == "monolingual"}
    twins = _twins(sorted(single), *languages)
    if len(below) == 2 and not twins:
        first, second = below
        twins = {f: second / names[f] for f in below[first] if {f, second / names[f]} <= single}
    paired, found = {*twins, *twins.values()}, []
    for path in paths:
        own = [f for f in below.get(path, [path]) if f in paired or f not in single or f == path]
        if not own:
            cause = "holds no bilingual file, and no file beside its translation (en.json, de.json)"
            raise EbmtError.at(path, None, cause)
        for file in own:
            found += [file, twins[file]] if file in twins else [] if file in paired else [file]
    return [(file, names[file]) for file in found]


def without_language(name: str, pattern: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Yield each code in a path, the last first, with the path's other words.

    `values-de/a.xml`, `de.lproj/a.strings` and `a_de_AT.properties` all have one.
    """
    coded = rf"(?:^|(?<=[/._-]))(?:{pattern})(?:[-_](?:r?[a-z]{{2}}|hans|hant|419))?(?=[/.])"
    for found in reversed(list(re.finditer(coded, name.lower()))):
        yield found[0].replace("_", "-"), words_of(name[: found.start()] + name[found.end() :])


def words_of(name: str) -> tuple[str, ...]:
    """Return a path without its separators."""
    return tuple(re.findall(r"[^/._-]+", name.lower()))


def _corpus_files_below(folder: Path) -> Iterator[Path]:
    files = files_below(folder)
    catalogues = {file.stem for file in files if ending_of(file) == ".po"}
    for file in files:
        found = named_format(file)
        if found and found.kind in ("monolingual", "bilingual", "memory"):
            yield from [] if found.name == "mo" and file.stem in catalogues else [file]


def _twins(files: list[Path], source: str, target: str) -> dict[Path, Path]:
    """Pair the files whose paths differ only in the language. The source's need not name it."""
    if not files:
        return {}
    wanted = [code.lower().replace("_", "-") for code in (source, target)]
    primaries = [code.partition("-")[0] for code in wanted]
    root = os.path.commonpath([file.absolute().parent for file in files])
    sides: list[dict[tuple[str, ...], tuple[int, Path]]] = [{}, {}]
    for file in files:
        name = file.absolute().relative_to(root).as_posix()
        pattern = "|".join([*map(re.escape, primaries), r"base(?=\.lproj)"])
        code, words = next(without_language(name, pattern), ("", words_of(name)))
        side = int(code.partition("-")[0] == primaries[1] and code != wanted[0])
        if (
            code
            and records.language(wanted[side]).has_two_scripts
            and bool(_TRADITIONAL.search(code)) != bool(_TRADITIONAL.search(wanted[side]))
        ):
            continue
        rank = (code == wanted[side]) + (code in (wanted[side], primaries[side])) + bool(code)
        sides[side][words] = max(sides[side].get(words, (rank, file)), (rank, file))
    return {file: sides[1][words][1] for words, (_, file) in sides[0].items() if words in sides[1]}
