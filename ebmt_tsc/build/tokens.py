"""The first stage: a corpus's files to pairs of tokens."""

from __future__ import annotations

import json
import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ebmt_tsc.build.imports import leaves_of_each_line, read_one_record_a_line
from ebmt_tsc.build.plan import StageFiles
from ebmt_tsc.config import Config, primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus import read_corpus, require_unswapped
from ebmt_tsc.formats.corpus_entry import Languages
from ebmt_tsc.lexicon.classing import Classed, classed
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards, shards_of
from ebmt_tsc.result import Example
from ebmt_tsc.store.pairs import MAX_PAIR_WORDS
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.lines import read_written
from ebmt_tsc.text.tokenise import as_typed, spelling, split_tokens, tidy, tokenise
from ebmt_tsc.text.writing import write_lines

_log = logging.getLogger(__name__)
_SHARD = 20_000


@dataclass(frozen=True)
class Pairs:
    """The pairs that were kept, and their `numbers` among all the corpus's `entries`."""

    entries: int
    numbers: list[int]
    origins: list[Example]


def make_tokens(config: Config, files: StageFiles, jobs: int) -> str:
    """Read and tokenise both sides, and skip the pairs that cannot serve."""
    corpus, languages = config.corpus, Languages(config.source_lang, config.target_lang)
    read = list(read_corpus(corpus.paths(), languages, corpus.encoding))
    texts = [[entry.source for _, entry in read], [entry.target for _, entry in read]]
    is_split = [True, True] if corpus.tokenized else _sides_that_links_fit(config, texts)
    sides = []
    for n, language in enumerate(map(primary_language, languages)):
        if is_split[n]:
            sides.append(list(map(split_tokens, texts[n])))
            texts[n] = [detokenise(words, language) for words in sides[n]]
            continue
        texts[n] = [tidy(text, language) for text in texts[n]]
        if trees := (corpus.trees, corpus.target_trees)[n]:
            sides.append(leaves_of_each_line(trees, corpus.encoding, texts[n]))
        else:
            sides.append(tokenise_lines(texts[n], language, jobs))
    reasons = [
        entry.skipped or _reason_to_skip(*pair)
        for (_, entry), *pair in zip(read, *sides, strict=True)
    ]
    kept = [n for n, reason in enumerate(reasons) if not reason]
    skipped = [f"skipped {count} {why}" for why, count in Counter(filter(None, reasons)).items()]
    if not kept:
        names = ", ".join(map(str, corpus.paths()[:3]))
        cause = f"has no usable pair from {config.source_lang} to {config.target_lang}"
        raise EbmtError.at(names, None, "; ".join([cause, *skipped]))
    for name in sorted({name for name, _ in read}.difference(read[n][0] for n in kept)):
        _log.warning("tokens: %s has no usable pair", name)
    require_unswapped(((read[n][0], texts[0][n], texts[1][n]) for n in kept), languages)
    encode = json.JSONEncoder(ensure_ascii=False).encode
    rows = ([n, _printable(read[n][0]), read[n][1].line, texts[0][n], texts[1][n]] for n in kept)
    write_lines(files.pairs, map(encode, [{"entries": len(read)}, *rows]))
    for path, side in ((files.target, sides[1]), (files.source, sides[0])):
        write_lines(path, (_line_of(side[n]) for n in kept))
    return ", ".join([f"{len(kept)} pairs", *skipped])


def read_pairs(files: StageFiles) -> Pairs:
    """Read back where the pairs came from."""
    header, *rows = json.loads(f"[{','.join(read_written(files.pairs))}]")
    return Pairs(header["entries"], [row[0] for row in rows], [Example(*row[1:]) for row in rows])


def read_tokens(path: Path) -> list[list[str]]:
    """Read back one side's tokens."""
    return [
        line.split(" ") if line.isprintable() else [as_typed(word) for word in line.split(" ")]
        for line in read_written(path)
    ]


def read_classed(config: Config, files: StageFiles, more: Sequence[list[str]] = ()) -> Classed:
    """Class the tokens stage's pairs, and `more` target sentences after them."""
    targets = [*read_tokens(files.target), *more]
    return classed(read_tokens(files.source), targets, primary_language(config.target_lang))


def tokenise_lines(lines: Sequence[str], language: str, jobs: int) -> list[list[str]]:
    """Tokenise ordinary text on `jobs` cores."""
    shards = shards_of(lines, _SHARD)
    done = map_shards(partial(_tokenise_shard, language), shards, jobs)
    return [words for shard in with_progress(done, len(shards), "tokenising") for words in shard]


def _line_of(words: Sequence[str]) -> str:
    line = " ".join(words)
    if line.isprintable() and line.count(" ") < len(words):
        return line
    return " ".join(spelling(word) for word in words)


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _tokenise_shard(language: str, lines: Sequence[str]) -> list[list[str]]:
    return [tokenise(line, language) for line in lines]


def _reason_to_skip(source: Sequence[str], target: Sequence[str]) -> str:
    if not (source and target):
        return "with an empty side"
    return f"over {MAX_PAIR_WORDS} words" if max(len(source), len(target)) > MAX_PAIR_WORDS else ""


def _sides_that_links_fit(config: Config, texts: list[list[str]]) -> list[bool]:
    """Take a side as tokenised if most imported links fit the words between its spaces."""
    path = config.corpus.alignments
    if not path:
        return [False, False]
    records = read_one_record_a_line(path, config.corpus.encoding, len(texts[0]))
    fitting = [0, 0]
    for record, *pair in zip(records, *texts, strict=True):
        words = list(map(split_tokens, pair))
        links = record.oriented(words[0], words[1]).links
        for n in (0, 1):
            fitting[n] += all(link[n] < len(words[n]) for link in links) if links else 0
    is_split = [2 * count >= sum(bool(record.links) for record in records) for count in fitting]
    for name, split in zip(("source", "target"), is_split, strict=True):
        counted = "the words between spaces" if split else "our own tokens"
        _log.info("tokens: on the %s side, the links are taken to count %s", name, counted)
    return is_split
