"""The first stage: a corpus's files to pairs of tokens."""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from ebmt_tsc.build.imports import leaves_of_each_line, read_one_record_a_line
from ebmt_tsc.build.marked_pairs import plain_entries
from ebmt_tsc.build.pairs import Pairs, write_pairs
from ebmt_tsc.build.plan import StageFiles
from ebmt_tsc.config import Config, primary_language
from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.corpus import read_corpus, require_unswapped
from ebmt_tsc.formats.corpus_entry import Entry, Languages
from ebmt_tsc.lexicon.classing import Classed, classed, with_percentages_apart
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.memory.stored import Stored
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards, shards_of
from ebmt_tsc.result import Example
from ebmt_tsc.store.pairs import MAX_PAIR_WORDS
from ebmt_tsc.text.detokenise import detokenise
from ebmt_tsc.text.lines import iter_written
from ebmt_tsc.text.paragraphs import Piece, sentence_pairs
from ebmt_tsc.text.tokenise import as_typed, spelling, split_tokens, tidy, tokenise
from ebmt_tsc.text.writing import write_lines

_log = logging.getLogger(__name__)
_SHARD = 20_000
_EMPTY = "with an empty side"


def make_tokens(config: Config, files: StageFiles, jobs: int) -> str:
    """Read and tokenise both sides, and skip the pairs that cannot serve."""
    corpus, languages = config.corpus, Languages(config.source_lang, config.target_lang)
    read = list(read_corpus(corpus.paths(), languages, corpus.encoding))
    order = {name: n for n, name in enumerate(dict.fromkeys(name for name, _ in read))}
    extra = [(name, e) for name, e in read if e.is_extra and corpus.is_cut_elsewhere()]
    read = [(name, e) for name, e in read if not (e.is_extra and corpus.is_cut_elsewhere())]
    given, places = read, list(range(len(read)))
    if not corpus.is_cut_elsewhere():
        plain = list(plain_entries([entry for _, entry in given], languages))
        read, places = [(given[n][0], entry) for n, entry in plain], [n for n, _ in plain]
    marked = {n for n, own in zip(places, read, strict=True) if own[1] is not given[n][1]}
    extra += [given[n] for n in sorted(marked)]  # as written, they are exact matches
    texts = [[entry.source for _, entry in read], [entry.target for _, entry in read]]
    is_split = [True, True] if corpus.tokenized else _sides_that_links_fit(config, texts)
    sides: list[Sequence[list[str]]] = []
    for n, language in enumerate(map(primary_language, languages)):
        if is_split[n]:
            sides.append(Packed(map(split_tokens, texts[n])))
            texts[n] = [detokenise(words, language) for words in sides[n]]
            continue
        if trees := (corpus.trees, corpus.target_trees)[n]:
            evened = [tidy(text, language) for text in texts[n]]
            sides.append(leaves_of_each_line(trees, corpus.encoding, evened))
        else:
            sides.append(tokenise_lines([text.strip() for text in texts[n]], language, jobs))
    numbers: list[int] = []
    examples: list[Stored] = []
    more = [_stored(name, e, order[name]) for name, e in extra if not e.skipped]
    tokens: tuple[list[str], list[str]] = [], []
    reasons: Counter[str] = Counter()
    for n, (name, entry) in enumerate(read):
        source, target = (Piece(texts[k][n], sides[k][n]) for k in (0, 1))
        if "%" in source.words and not corpus.is_cut_elsewhere():
            target = target._replace(words=with_percentages_apart(source.words, target.words))
        if entry.skipped or not (source.text.strip() and target.text.strip()):
            reasons[entry.skipped or _EMPTY] += 1
            continue
        whole = _stored(name, entry._replace(source=source.text, target=target.text), order[name])
        whole = whole._replace(is_part=places[n] in marked)
        parts = [(source, target)] if corpus.is_cut_elsewhere() else sentence_pairs(source, target)
        if reason := _reason_to_skip(*parts[0]):
            reasons[reason] += 1
            more.append(whole)
            continue
        first = len(examples)
        for ours, theirs in parts:
            own = replace(whole.example, source=ours.text, target=theirs.text)
            here = len(examples)
            examples.append(
                whole._replace(
                    example=own, is_part=whole.is_part or len(parts) > 1, first=here, end=here + 1
                )
            )
            numbers.append(n)
            tokens[0].append(_line_of(ours.words))
            tokens[1].append(_line_of(theirs.words))
        if len(parts) > 1:
            more.append(whole._replace(first=first, end=len(examples)))
    skipped = [f"skipped {count} {why}" for why, count in reasons.items()]
    if not examples:
        names = ", ".join(map(str, corpus.paths()[:3]))
        cause = f"has no usable pair from {config.source_lang} to {config.target_lang}"
        raise EbmtError.at(names, None, "; ".join([cause, *skipped]))
    for name in sorted(set(order).difference(read[n][0] for n in numbers)):
        _log.warning("tokens: %s has no usable pair", name)
    require_unswapped(((read[n][0], texts[0][n], texts[1][n]) for n in numbers), languages)
    write_pairs(files.pairs, Pairs(len(read), numbers, examples, more))
    write_lines(files.target, tokens[1])
    write_lines(files.source, tokens[0])
    kept = len({places[n] for n in numbers})
    return ", ".join(
        [f"{kept} pairs" + f" in {len(examples)} sentences" * (len(examples) > kept), *skipped]
    )


def _stored(name: str, entry: Entry, order: int) -> Stored:
    example = Example(_printable(name), entry.line, entry.source, entry.target)
    return Stored(
        example, entry.context, entry.form, entry.singular, entry.date, order, entry.is_local
    )


def read_tokens(path: Path) -> Sequence[list[str]]:
    """Read back one side's tokens."""
    return Packed(
        line.split(" ") if line.isprintable() else map(as_typed, line.split(" "))
        for line in iter_written(path)
    )


def read_classed(config: Config, files: StageFiles, more: Sequence[list[str]] = ()) -> Classed:
    """Class the tokens stage's pairs, and `more` target sentences after them."""
    targets = Packed(chain(read_tokens(files.target), more)) if more else read_tokens(files.target)
    return classed(read_tokens(files.source), targets, primary_language(config.target_lang))


def tokenise_lines(lines: Sequence[str], language: str, jobs: int) -> Sequence[list[str]]:
    """Tokenise ordinary text on `jobs` cores."""
    shards = shards_of(lines, _SHARD)
    done = map_shards(partial(_tokenise_shard, language), shards, jobs)
    return Packed(chain.from_iterable(with_progress(done, len(shards), "tokenising")))


def _line_of(words: Sequence[str]) -> str:
    line = " ".join(words)
    if line.isprintable() and line.count(" ") < len(words):
        return line
    return " ".join(spelling(word) for word in words)


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()


def _tokenise_shard(language: str, lines: Sequence[str]) -> list[list[str]]:
    return [tokenise(line, language) for line in lines]


def _reason_to_skip(source: Piece, target: Piece) -> str:
    """Such a pair is no example, but is still an exact match."""
    sizes = len(source.words), len(target.words)
    return (
        _EMPTY if not all(sizes) else f"over {MAX_PAIR_WORDS} words" * (max(sizes) > MAX_PAIR_WORDS)
    )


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
