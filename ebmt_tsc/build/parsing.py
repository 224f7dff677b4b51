"""Parsing a corpus so that no sentence is parsed twice, whatever happens between builds.

Each finished shard is saved at once, as lines of a key and a tree. The key is a hash of the parser
and the sentence's words. When all are done, the shards are merged into one file of the lines that
the corpus still needs.
"""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ebmt_tsc.build.plan import StageFiles, plan
from ebmt_tsc.config import Config, ParserSettings
from ebmt_tsc.formats.penn import format_tree
from ebmt_tsc.languages import records
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards, shards_of
from ebmt_tsc.store.integrity import file_checksum
from ebmt_tsc.syntax.parser import parse_lines, warn_if_missing
from ebmt_tsc.text.lines import read_written
from ebmt_tsc.text.writing import write_lines

_SHARD = 512


def parse_corpus(
    config: Config, files: StageFiles, lines: Sequence[Sequence[str]], jobs: int
) -> int:
    """Write the trees of `lines`, and return for how many that took the parser."""
    language, settings = records.language(config.source_lang).code, config.parser
    warn_if_missing(settings, language)
    parser = next(stage for stage in plan(config) if stage.name == "trees").own_fingerprint()
    keys = [_key(parser, words) for words in lines]
    files.parses.mkdir(exist_ok=True)
    trees = {
        key: tree
        for path in sorted(files.parses.glob("[0-9a-f]*.tsv"))
        if path.stem == file_checksum(path)
        for key, _, tree in (line.partition("\t") for line in read_written(path))
    }
    fresh = sum(key not in trees for key in keys)
    missing = list({key: n for n, key in enumerate(keys) if key not in trees}.values())
    settings = replace(settings, folder=settings.folder and settings.folder.resolve())
    numbers = shards_of(missing, _SHARD)
    shards = ([(keys[n], lines[n]) for n in some] for some in numbers)
    parse = partial(_parse_shard, settings, language)
    done = map_shards(parse, shards, min(jobs, len(numbers)), config.scheduler)
    for parsed in with_progress(done, len(numbers), "parsing"):
        _save(files, parsed)
        trees |= parsed
    write_lines(files.trees, map(trees.__getitem__, keys))
    merged = _save(files, {key: trees[key] for key in keys})
    for path in files.parses.iterdir():
        if path.name != merged:
            path.unlink()
    return fresh


def _key(parser: str, words: Sequence[str]) -> str:
    return hashlib.blake2b(ascii([parser, words]).encode(), digest_size=12).hexdigest()


def _save(files: StageFiles, trees: dict[str, str]) -> str:
    """Write a file that is named for its own checksum, and return its name."""
    write_lines(path := files.parses / "new", map("\t".join, trees.items()))
    return path.replace(path.with_name(f"{file_checksum(path)}.tsv")).name


def _parse_shard(
    settings: ParserSettings, language: str, shard: Sequence[tuple[str, Sequence[str]]]
) -> dict[str, str]:
    keys, lines = zip(*shard, strict=True)
    return dict(zip(keys, map(format_tree, parse_lines(settings, language, lines)), strict=True))
