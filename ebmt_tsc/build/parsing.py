"""Parsing a corpus so that no sentence is parsed twice, whatever happens between builds.

Each finished shard is saved at once, as lines of a key and a tree. The key is a hash of the parser
and the sentence's words. When all are done, the shards are merged into one file of the lines that
the corpus still needs. Meanwhile a temporary SQLite table finds a key's tree.
"""

from __future__ import annotations

import hashlib
import math
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial

from ebmt_tsc.build.plan import StageFiles, plan
from ebmt_tsc.config import Config, ParserSettings
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.penn import format_tree
from ebmt_tsc.languages import records
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards
from ebmt_tsc.spool.lists import SpooledList, batches
from ebmt_tsc.store.integrity import file_checksum
from ebmt_tsc.syntax.parser import parse_lines, warn_if_missing
from ebmt_tsc.text.lines import iter_written
from ebmt_tsc.text.writing import write_lines

_SHARD = 512
_GET = "SELECT tree FROM trees WHERE key = ?"
_PUT = "REPLACE INTO trees VALUES (?, ?)"
_DROP = "DELETE FROM trees WHERE key = ?"


def parse_corpus(
    config: Config, files: StageFiles, lines: Sequence[Sequence[str]], jobs: int
) -> int:
    """Write the trees of `lines`, and return for how many that took the parser."""
    language, settings = records.language(config.source_lang).code, config.parser
    warn_if_missing(settings, language)
    parser = next(stage for stage in plan(config) if stage.name == "trees").own_fingerprint()
    settings = replace(settings, folder=settings.folder and settings.folder.resolve())
    files.parses.mkdir(exist_ok=True)
    keys, missing, fresh = SpooledList[str](), SpooledList[tuple[str, Sequence[str]]](), 0
    with _table(files) as table:
        for path in sorted(files.parses.glob("[0-9a-f]*.tsv")):
            if path.stem == file_checksum(path):
                table.executemany(_PUT, (line.split("\t", 1) for line in iter_written(path)))
        for words in lines:
            keys.append(key := _key(parser, words))
            if not (found := table.execute(_GET, [key]).fetchone()):
                table.execute(_PUT, [key, ""])
                missing.append((key, words))
            fresh += not (found and found[0])
        total, parse = math.ceil(len(missing) / _SHARD), partial(_parse_shard, settings, language)
        done = map_shards(parse, batches(missing, _SHARD), min(jobs, total), config.scheduler)
        for parsed in with_progress(done, total, "parsing"):
            _save(files, parsed.items())
            table.executemany(_PUT, parsed.items())
        write_lines(files.trees, (table.execute(_GET, [key]).fetchone()[0] for key in keys))
        pairs = zip(keys, iter_written(files.trees), strict=True)
        merged = _save(files, (pair for pair in pairs if table.execute(_DROP, pair[:1]).rowcount))
    for path in files.parses.iterdir():
        if path.name != merged:
            path.unlink()
    return fresh


@contextmanager
def _table(files: StageFiles) -> Iterator[sqlite3.Connection]:
    """It is never committed, and its name is one that the next build removes."""
    path = files.folder / ".parses.part"
    try:
        with closing(sqlite3.connect(path)) as table:
            table.executescript(
                "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -32000;"
                "CREATE TABLE trees (key TEXT PRIMARY KEY, tree TEXT);"
            )
            yield table
    except sqlite3.OperationalError as error:
        raise EbmtError.at(files.folder, None, f"cannot be written ({error})") from None
    finally:
        path.unlink(missing_ok=True)


def _key(parser: str, words: Sequence[str]) -> str:
    return hashlib.blake2b(ascii([parser, words]).encode(), digest_size=12).hexdigest()


def _save(files: StageFiles, trees: Iterable[tuple[str, str]]) -> str:
    """Write a file that is named for its own checksum, and return its name."""
    write_lines(path := files.parses / "new", map("\t".join, trees))
    return path.replace(path.with_name(f"{file_checksum(path)}.tsv")).name


def _parse_shard(
    settings: ParserSettings, language: str, shard: Sequence[tuple[str, Sequence[str]]]
) -> dict[str, str]:
    keys, lines = zip(*shard, strict=True)
    return dict(zip(keys, map(format_tree, parse_lines(settings, language, lines)), strict=True))
