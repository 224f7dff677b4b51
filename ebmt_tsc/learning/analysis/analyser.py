"""Analysing a correction: aligning it, and finding the TSCs that the draft got wrong."""

from __future__ import annotations

from collections.abc import Sequence

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.formats.penn import format_tree
from ebmt_tsc.languages.records import language
from ebmt_tsc.learning.analysis.alignment import Alignment, PairAligner
from ebmt_tsc.learning.analysis.corrected_pair import CorrectedPair
from ebmt_tsc.learning.analysis.differences import differing_tscs
from ebmt_tsc.learning.analysis.edits import cut_like, edits_between, with_particles_apart
from ebmt_tsc.learning.stored.corrections import Analysis
from ebmt_tsc.lexicon.classing import classed, with_percentages_apart
from ebmt_tsc.markup.placeholders import class_of
from ebmt_tsc.result import Translation
from ebmt_tsc.store.content_words import must_be_translated, stands_alone
from ebmt_tsc.store.model import Model
from ebmt_tsc.store.nodes import labelled_spans
from ebmt_tsc.store.pairs import MAX_PAIR_WORDS
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.casing import recase
from ebmt_tsc.text.tokenise import literal_key

_TRUST_IN_AN_INTACT_DRAFT = 0.3
_MOST_JOINED = 8


def target_words(model: Model, text: str) -> list[str]:
    """Tokenise a translation as the corpus was; if that came tokenised, by longest match."""
    known = model.store.target_words.ids
    if not model.text.tokenized:
        return model.text.target_words(text)
    pieces, words = model.text.target_words(text, known), []
    most = _MOST_JOINED if language(model.text.target_lang).is_unspaced else 1
    while pieces:
        count = max(n for n in range(1, most + 1) if n == 1 or "".join(pieces[:n]) in known)
        words.append("".join(pieces[:count]))
        del pieces[:count]
    return words


def require_usable(source: Sequence[str], target: Sequence[str]) -> None:
    """Refuse a pair that a corpus would skip."""
    for name, words in (("source", source), ("translation", target)):
        if not words:
            raise EbmtError(f"the {name} has no words")
        if len(words) > MAX_PAIR_WORDS:
            raise EbmtError(f"the {name} has over {MAX_PAIR_WORDS} words; correct it in pieces")


def analyse(
    model: Model, aligner: PairAligner, tree: Tree, written: Sequence[str], draft: Translation
) -> Analysis:
    """Align the corrected words, guided by what they kept of `draft`, and compare the two."""
    words, tags = (list(column) for column in zip(*tree.tagged(), strict=True))
    given = [word.text for word in draft.words]
    written = with_percentages_apart(words, written) if "%" in words else written
    usual = aligner.usual_translations(list(map(literal_key, words)), tags)
    written = with_particles_apart(given, usual, cut_like(given, written), aligner.particles)
    pair = classed([words], [written], model.text.target_lang)
    keys, target = pair.sources[0], pair.targets[0]
    if model.text.capitalises:
        recase(target, written, model.store.target_words.ids, language(model.text.target_lang))
    drafted = [
        keys[word.sources[0]]
        if word.sources and class_of(word.text) and words[word.sources[0]] == word.text
        else word.text
        for word in draft.words
    ]
    edits = edits_between(drafted, target)
    hints = {(i, j) for k, j in edits.pairs for i in draft.words[k].sources}
    deleted = {i for k in edits.deleted for i in draft.words[k].sources}
    trust = _TRUST_IN_AN_INTACT_DRAFT * edits.kept**4
    found = aligner.align(keys, tags, target, hints, trust, deleted)
    (links,) = pair.with_copies_linked([found.links])
    changes, tscs = differing_tscs(
        CorrectedPair(
            keys,
            tags,
            [stands_alone(model.store, *word) for word in zip(keys, tags, strict=True)],
            [must_be_translated(model.store, *word) for word in zip(keys, tags, strict=True)],
            [not model.store.frequency(key) for key in keys],
            target,
            Alignment(links, found.attested.union(pair.copies[0])),
            draft,
            drafted,
            edits,
            labelled_spans(tree),
        )
    )
    return Analysis(
        words, format_tree(tree), keys, target, links, round(edits.kept, 3), changes, tscs
    )
