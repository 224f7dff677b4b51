"""The stages from trees and links to the store. Each writes its file and returns a summary."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, islice
from pathlib import Path

from ebmt_tsc.build.background import cited, for_aligning, gap_rows, likely_rows
from ebmt_tsc.build.imports import (
    at_numbers,
    checked_tree,
    read_one_record_a_line,
    read_one_tree_a_line,
)
from ebmt_tsc.build.pairs import each_pair, read_numbers
from ebmt_tsc.build.parsing import parse_corpus
from ebmt_tsc.build.plan import StageFiles, plan
from ebmt_tsc.build.stage_text import read_classed, read_tokens
from ebmt_tsc.build.tokens import make_tokens
from ebmt_tsc.checks.markers import count_markers, sampling_step
from ebmt_tsc.checks.suite import MARKERS
from ebmt_tsc.config import Config
from ebmt_tsc.formats.dictionary import Entry, read_dictionary
from ebmt_tsc.formats.links import Links, format_pharaoh, parse_pharaoh
from ebmt_tsc.formats.penn import as_forests, parse_trees
from ebmt_tsc.languages.records import language
from ebmt_tsc.lexicon.pieces import align_by_pieces
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lexicon.word_table import Row, format_row, parse_row, word_table
from ebmt_tsc.memory.table import TABLE, make_columns
from ebmt_tsc.parallel.progress import with_progress
from ebmt_tsc.parallel.shards import map_shards
from ebmt_tsc.spool.lists import SpooledList, batches
from ebmt_tsc.store import arrays
from ebmt_tsc.store.background import BACKGROUND
from ebmt_tsc.store.examples import AlignedCorpus, make_store
from ebmt_tsc.store.generalising.tables import GENERALISATIONS, generalise
from ebmt_tsc.store.habits import HABITS, make_habits
from ebmt_tsc.store.manifest import TextSettings
from ebmt_tsc.store.model import save_model
from ebmt_tsc.store.nodes import FlatTrees, flatten
from ebmt_tsc.store.target_models import Tables
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.lines import iter_written
from ebmt_tsc.text.tokenise import split_tokens, tokenise, word_key
from ebmt_tsc.text.writing import write_lines

_FLATTENING_SHARD = 8000


def make_background(config: Config, files: StageFiles, jobs: int) -> str:
    """Tokenise and align the background by itself, so that a changed memory does not redo it."""
    general, own = config.of_background(), StageFiles.of(config, background=True)
    own.folder.mkdir(exist_ok=True)
    pairs = make_tokens(general, own, jobs)
    make_links(general, own, jobs)
    return f"{pairs}, {make_words(general, own, jobs)}"


def make_trees(config: Config, files: StageFiles, jobs: int) -> str:
    """Parse the source side, or import its trees; and import the target side's, if it has any."""
    sources, corpus = read_tokens(files.source), config.corpus
    if corpus.target_trees:
        _import_trees(
            corpus.target_trees, config, files, read_tokens(files.target), files.target_trees
        )
    if corpus.trees:
        _import_trees(corpus.trees, config, files, sources, files.trees)
        return f"imported {len(sources)}"
    parsed = parse_corpus(config, files, sources, jobs)
    return f"made {parsed}" + f", kept {len(sources) - parsed}" * (parsed < len(sources))


def make_links(config: Config, files: StageFiles, jobs: int) -> str:
    """Align the words, or import their links."""
    sources, targets = read_tokens(files.source), read_tokens(files.target)
    if path := config.corpus.alignments:
        entries, numbers = read_numbers(files.pairs)
        records = read_one_record_a_line(path, config.corpus.encoding, entries)
        kept = zip(at_numbers(records, numbers), sources, targets, strict=True)
        links = Packed(record.checked(source, target, path) for record, source, target in kept)
    else:
        words, codes = read_classed(config, files), (config.source_lang, config.target_lang)
        sides = [words.sources, words.targets]
        if config.corpus.background:
            general = read_classed(config, StageFiles.of(config, background=True))
            sides = list(map(for_aligning, sides, (general.sources, general.targets)))
        found = align_by_pieces(sides[0], sides[1], codes, jobs, config.scheduler)
        links = Packed(islice(found, len(sources)))
    write_lines(files.links, map(" ".join, links.mapped(lambda link: format_pharaoh([link]))))
    return f"{'imported' if path else 'made'} {len(links.flat.word)}"


def make_words(config: Config, files: StageFiles, jobs: int) -> str:
    """Estimate word translation probabilities from the links and the dictionary."""
    entries, phrases = [], 0
    if path := config.corpus.dictionary:
        split = (
            split_tokens if config.corpus.tokenized else partial(tokenise, code=config.target_lang)
        )
        for entry in read_dictionary(
            path, config.source_lang, config.target_lang, config.corpus.encoding
        ):
            source, target = split_tokens(entry.source), split(entry.target)
            if len(source) == 1 and target and not any(map(str.isspace, "".join(target))):
                entries.append(Entry(word_key(source[0]), " ".join(target), entry.weight))
            else:
                phrases += 1
    words = read_classed(config, files)
    links = words.with_copies_linked(_links(files))
    rows = SpooledList(map(format_row, word_table(words.sources, words.targets, links, entries)))
    write_lines(files.words, rows)
    unused = f", skipped {phrases} dictionary entries of several source words" if phrases else ""
    return f"{len(rows)} translations{unused}"


def make_model(config: Config, files: StageFiles, jobs: int) -> str:
    """Lay out the example store and its index, and make them the folder's current model."""
    sources, targets = read_tokens(files.source), read_tokens(files.target)
    words = read_classed(config, files)
    shards, count = batches(iter_written(files.trees), _FLATTENING_SHARD), len(sources)
    total = math.ceil(count / _FLATTENING_SHARD)
    corpus = AlignedCorpus(
        origins=(stored.example for stored in islice(each_pair(files.pairs), count)),
        sources=words.sources,
        targets=words.targets,
        links=words.with_copies_linked(_links(files)),
        trees=with_progress(
            map_shards(_flatten_shard, shards, min(jobs, total)), total, "indexing"
        ),
        spellings=words.spellings,
        target_trees=_trees(iter_written(files.target_trees) if config.corpus.target_trees else ()),
    )
    text = TextSettings(
        (config.source_lang, config.target_lang),
        config.corpus.is_cut_elsewhere(),
        words.capitalises,
        config.parser,
    )
    borrowed, gaps = {}, []
    if config.corpus.background:
        own = StageFiles.of(config, background=True)
        gaps = gap_rows(likely_rows(own), list(_rows(files)), text.source_lang)
        borrowed[BACKGROUND] = cited(
            gaps, own, read_classed(config, own), _links(own), text.source_lang
        )
    tables = arrays.load(Tables, files.tables)
    store = make_store(corpus, chain(_rows(files), gaps), tables, text.source_lang)
    store, generalisations = generalise(store, text.source_lang, text.target_lang)
    texts = list(store.origins.every(sampling_step(count)))
    parts = {
        **borrowed,
        GENERALISATIONS: generalisations,
        TABLE: make_columns(each_pair(files.pairs), store),
        MARKERS: count_markers(texts, language(text.source_lang), language(text.target_lang)),
        HABITS: make_habits(store.origins, sources, targets, words.targets, text.codes),
    }
    save_model(config.model_folder, plan(config)[-1].fingerprint(), text, store, files.lm, parts)
    return f"{count} examples, {len(store.nodes.size)} nodes in {config.model_folder}"


def _import_trees(
    path: Path, config: Config, files: StageFiles, sentences: Sequence[list[str]], output: Path
) -> None:
    entries, numbers = read_numbers(files.pairs)
    trees = read_one_tree_a_line(path, config.corpus.encoding, entries)
    kept = zip(at_numbers(trees, numbers), sentences, strict=True)
    write_lines(output, (checked_tree(tree, words, path) for tree, words in kept))


def _flatten_shard(lines: Sequence[str]) -> FlatTrees:
    return flatten(_trees(lines))


def _trees(lines: Iterable[str]) -> Iterator[Tree]:
    name = "the trees stage"
    return (tree for _, tree in as_forests(parse_trees(lines, name), name) if tree)


def _rows(files: StageFiles) -> Iterator[Row]:
    return map(parse_row, iter_written(files.words))


def _links(files: StageFiles) -> Iterator[Links]:
    lines = enumerate(iter_written(files.links), 1)
    return (parse_pharaoh(line, files.links, number) for number, line in lines)
