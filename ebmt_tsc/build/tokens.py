"""The first stage: a corpus's files to pairs of tokens."""

from __future__ import annotations

import logging
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, repeat

from ebmt_tsc.build.cutting import Cut, Cutter
from ebmt_tsc.build.imports import (
    read_one_record_a_line,
    read_one_tree_a_line,
)
from ebmt_tsc.build.pairs import pair_line, write_pairs
from ebmt_tsc.build.plan import StageFiles
from ebmt_tsc.config import Config
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus import read_corpus, require_unswapped
from ebmt_tsc.formats.corpus_entry import OTHER_LANGUAGES, Entry, Languages
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards
from ebmt_tsc.result import Example
from ebmt_tsc.spool.lists import SpooledList, batches
from ebmt_tsc.text.tokenise import split_tokens, tokenise
from ebmt_tsc.text.writing import write_lines

_log = logging.getLogger(__name__)
_MOST_NAMED = 5
_SHARD = 10_000
_ENOUGH_TO_TELL_SIDES = 1000


class _Kept:
    """The lines of the stage's files, and what is said of them."""

    def __init__(self) -> None:
        self.order: dict[str, int] = {}
        self.entries = self.pairs = 0
        self.reasons: Counter[str] = Counter()
        self.usable: Counter[str] = Counter()
        self.first_texts = SpooledList[tuple[str, str, str]]()
        self.sources, self.targets, self.examples = (SpooledList[str]() for _ in range(3))
        self.as_written, self.wholes = SpooledList[str](), SpooledList[str]()

    def add_as_written(self, name: str, entry: Entry) -> None:
        """Keep an entry that is only ever an exact match."""
        if not entry.skipped:
            self.as_written.append(pair_line(_stored(name, entry, self.order[name])))

    def add(self, name: str, entry: Entry, cuts: Sequence[Cut]) -> None:
        """Keep what was made of an entry."""
        if is_marked := any(cut.part for cut in cuts):
            self.add_as_written(name, entry)
        self.pairs += any(cut.sentences for cut in cuts)
        for part, skipped, texts, sentences in cuts:
            number, self.entries = self.entries, self.entries + 1
            if skipped:
                self.reasons[skipped] += 1
            if not texts:
                continue
            whole, first = _stored(name, part or entry, self.order[name]), len(self.examples)
            for here, (source, target, ours, theirs) in enumerate(sentences, first):
                own = _placed(
                    whole, source, target, is_marked or len(sentences) > 1, here, here + 1
                )
                self.examples.append(pair_line(own, number))
                self.sources.append(ours)
                self.targets.append(theirs)
                self.usable[name] += 1
                if self.usable[name] <= _ENOUGH_TO_TELL_SIDES:
                    self.first_texts.append((name, *texts))
            if len(sentences) != 1:
                span = (first, len(self.examples)) if sentences else (0, 0)
                self.wholes.append(pair_line(_placed(whole, *texts, is_marked, *span)))


def make_tokens(config: Config, files: StageFiles, jobs: int) -> str:
    """Read and tokenise both sides, and skip the pairs that cannot serve."""
    corpus, languages = config.corpus, Languages(config.source_lang, config.target_lang)
    kept, read = _Kept(), SpooledList[tuple[str, Entry]]()
    for name, entry in read_corpus(corpus.paths(), languages, corpus.encoding):
        kept.order.setdefault(name, len(kept.order))
        if entry.is_extra and corpus.is_cut_elsewhere():
            kept.add_as_written(name, entry)
        else:
            read.append((name, entry))
    is_split = [True, True] if corpus.tokenized else _sides_that_links_fit(config, read)
    tree_files = corpus.trees, corpus.target_trees
    trees = (
        read_one_tree_a_line(path, corpus.encoding, len(read))
        if path and not split
        else repeat(None)
        for path, split in zip(tree_files, is_split, strict=True)
    )
    shards, total = batches(zip(read, *trees, strict=False), _SHARD), math.ceil(len(read) / _SHARD)
    cutter = Cutter(languages, corpus.is_cut_elsewhere(), is_split, tree_files)
    for shard in with_progress(map_shards(cutter, shards, min(jobs, total)), total, "tokenising"):
        for made in shard:
            kept.add(*made)
    skipped = _skipped(kept.reasons)
    if not (examples := len(kept.examples)):
        names = ", ".join(map(str, corpus.paths()[:3]))
        cause = f"has no usable pair from {config.source_lang} to {config.target_lang}"
        raise EbmtError.at(names, None, "; ".join([cause, *skipped]))
    unused = sorted(set(kept.order).difference(kept.usable))
    for name in unused[:_MOST_NAMED]:
        _log.warning("tokens: %s has no usable pair", name)
    if more := len(unused[_MOST_NAMED:]):
        _log.warning("tokens: nor have %d more files", more)
    require_unswapped(kept.first_texts, languages)
    write_pairs(files.pairs, kept.entries, chain(kept.examples, kept.as_written, kept.wholes))
    write_lines(files.target, kept.targets)
    write_lines(files.source, kept.sources)
    return ", ".join(
        [f"{kept.pairs} pairs" + f" in {examples} sentences" * (examples > kept.pairs), *skipped]
    )


def _skipped(reasons: Mapping[str, int]) -> list[str]:
    """A project's folder may hold a hundred other languages, which are then counted together."""
    foreign = [why for why in reasons if why.startswith(OTHER_LANGUAGES)]
    if len(foreign) > _MOST_NAMED:
        together = {f"in {len(foreign)} other languages": sum(reasons[why] for why in foreign)}
        reasons = {why: n for why, n in reasons.items() if why not in foreign} | together
    return [f"skipped {count} {why}" for why, count in reasons.items()]


def _placed(whole: Stored, source: str, target: str, is_part: bool, first: int, end: int) -> Stored:
    example = Example(whole.example.file, whole.example.line, source, target)
    return Stored(example, *whole[1:7], is_part, first, end)


def _stored(name: str, entry: Entry, order: int) -> Stored:
    example = Example(_printable(name), entry.line, entry.source, entry.target)
    return Stored(
        example, entry.context, entry.form, entry.singular, entry.date, order, entry.is_local
    )


def tokenise_lines(lines: Iterable[str], language: str, jobs: int) -> Iterator[list[str]]:
    """Tokenise ordinary text on `jobs` cores."""
    kept = SpooledList(lines)
    total = math.ceil(len(kept) / _SHARD)
    done = map_shards(partial(_tokenise_shard, language), batches(kept, _SHARD), min(jobs, total))
    return chain.from_iterable(with_progress(done, total, "tokenising"))


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _tokenise_shard(language: str, lines: Sequence[str]) -> list[list[str]]:
    return [tokenise(line, language) for line in lines]


def _sides_that_links_fit(config: Config, read: SpooledList[tuple[str, Entry]]) -> list[bool]:
    """Take a side as tokenised if most imported links fit the words between its spaces."""
    path = config.corpus.alignments
    if not path:
        return [False, False]
    fitting, linked = [0, 0], 0
    found = read_one_record_a_line(path, config.corpus.encoding, len(read))
    for record, (_, entry) in zip(found, read, strict=True):
        words = split_tokens(entry.source), split_tokens(entry.target)
        if links := record.oriented(*words).links:
            linked += 1
            for n in (0, 1):
                fitting[n] += all(link[n] < len(words[n]) for link in links)
    is_split = [2 * count >= linked for count in fitting]
    for name, split in zip(("source", "target"), is_split, strict=True):
        counted = "the words between spaces" if split else "our own tokens"
        _log.info("tokens: on the %s side, the links are taken to count %s", name, counted)
    return is_split
