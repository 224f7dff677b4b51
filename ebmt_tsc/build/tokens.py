"""The first stage: a corpus to pairs of tokens."""

from __future__ import annotations

import json
import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ebmt_tsc.build.imports import read_one_record_a_line, read_one_tree_a_line, squeezed
from ebmt_tsc.build.plan import StageFiles
from ebmt_tsc.config import Config, primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards, shards_of
from ebmt_tsc.result import Example
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.lines import read_lines, read_written
from ebmt_tsc.text.tokenise import split_tokens, tokenise
from ebmt_tsc.text.writing import write_lines

MAX_PAIR_WORDS = 250
"""Longer pairs are skipped: they align badly and cost the square of their length."""

_log = logging.getLogger(__name__)
_SHARD = 20_000


@dataclass(frozen=True)
class Pairs:
    """The pairs that were kept, out of `lines` in each of the corpus's files."""

    lines: int
    origins: list[Example]


def make_tokens(config: Config, files: StageFiles, jobs: int) -> str:
    """Tokenise both sides and skip the pairs that cannot serve."""
    corpus = config.corpus
    assert corpus.source and corpus.target
    texts = [read_lines(path, corpus.encoding) for path in (corpus.source, corpus.target)]
    for lines in texts:
        while len(lines) > min(map(len, texts)) and not lines[-1].strip():
            lines.pop()
    if len(texts[0]) != len(texts[1]):
        cause = f"has {len(texts[1])} lines, but {corpus.source} has {len(texts[0])}"
        raise EbmtError.at(corpus.target, None, f"{cause}; they must match line by line")
    is_split = [True, True] if corpus.tokenized else _sides_that_links_fit(config, texts)
    sides = []
    for n, language in enumerate(map(primary_language, (config.source_lang, config.target_lang))):
        if is_split[n]:
            sides.append(list(map(split_tokens, texts[n])))
            texts[n] = [detokenise(words, language) for words in sides[n]]
        elif n == 0 and corpus.trees:
            sides.append(_leaves(corpus.trees, corpus.encoding, texts[0]))
        else:
            sides.append(tokenise_lines(texts[n], language, jobs))
    reasons = [_reason_to_skip(*pair) for pair in zip(*sides, strict=True)]
    kept = [n for n, reason in enumerate(reasons) if not reason]
    if not kept:
        raise EbmtError.at(
            corpus.source, None, f"has no pair of 1 to {MAX_PAIR_WORDS} words a side"
        )
    encode = json.JSONEncoder(ensure_ascii=False).encode
    rows = ([corpus.source.name, n + 1, texts[0][n].strip(), texts[1][n].strip()] for n in kept)
    write_lines(files.pairs, map(encode, [{"lines": len(reasons)}, *rows]))
    write_lines(files.target, (" ".join(sides[1][n]) for n in kept))
    write_lines(files.source, (" ".join(sides[0][n]) for n in kept))
    skipped = [f"skipped {count} {why}" for why, count in Counter(filter(None, reasons)).items()]
    return ", ".join([f"{len(kept)} pairs", *skipped])


def read_pairs(files: StageFiles) -> Pairs:
    """Read back where the pairs came from."""
    header, *rows = json.loads(f"[{','.join(read_written(files.pairs))}]")
    return Pairs(header["lines"], [Example(*row) for row in rows])


def read_tokens(path: Path) -> list[list[str]]:
    """Read back one side's tokens."""
    return [line.split(" ") for line in read_written(path)]


def tokenise_lines(lines: Sequence[str], language: str, jobs: int) -> list[list[str]]:
    """Tokenise ordinary text on `jobs` cores."""
    shards = shards_of(lines, _SHARD)
    done = map_shards(partial(_tokenise_shard, language), shards, jobs)
    return [words for shard in with_progress(done, len(shards), "tokenising") for words in shard]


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


def _leaves(path: Path, encoding: str | None, lines: Sequence[str]) -> list[list[str]]:
    """Imported trees bring their own tokens, which must spell the text."""
    sentences = []
    for (number, tree), line in zip(
        read_one_tree_a_line(path, encoding, len(lines)), lines, strict=True
    ):
        words = split_tokens(" ".join(tree.words())) if tree and line.strip() else []
        if squeezed(words) != squeezed([line]):
            cause = (
                f"the leaves {' '.join(words)[:80]!r} do not spell the source line {line[:80]!r}"
            )
            raise EbmtError.at(path, number, cause)
        sentences.append(words)
    return sentences
