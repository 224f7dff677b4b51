"""A background corpus: general text, kept apart from the memory, that fills its gaps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, islice

from ebmt_tsc.build.pairs import each_pair
from ebmt_tsc.build.plan import StageFiles
from ebmt_tsc.build.stage_text import read_tokens
from ebmt_tsc.formats.links import Links
from ebmt_tsc.languages import records
from ebmt_tsc.lexicon.classing import Classed
from ebmt_tsc.lexicon.inflection import base_forms
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lexicon.stems import stemmer
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lexicon.word_table import NULL, Row, parse_row
from ebmt_tsc.store.background import Background, row_name
from ebmt_tsc.store.origins import make_origins
from ebmt_tsc.text.lines import iter_written

_LEAST_PROBABILITY, _LEAST_LINKS, _LEAST_SHARE_OF_TARGET = 0.1, 2, 0.02
"""A wrong word is worse than a copied one, which at least gets a warning."""
_LONGEST_ENDING, _SHORTEST_STEM = 3, 3
_MOST_ALIGNED = 100_000


def for_aligning(own: Packed[str], general: Packed[str]) -> Packed[str]:
    """Return one side of a small memory twice, and then a sample of the background's.

    A word that the memory has once is then linked as general text links it.
    """
    if len(own) >= _MOST_ALIGNED:
        return own
    sample = Packed(islice(general, 0, None, 1 + len(general) // _MOST_ALIGNED))
    return own.followed_by(own).followed_by(sample)


def likely_rows(files: StageFiles) -> list[Row]:
    """Return the background's translations of words by words, without the accidental ones."""
    rows, linked = list(map(parse_row, iter_written(files.words))), Counter[str]()
    for row in rows:
        linked[row.target] += row.links
    return [
        row
        for row in rows
        if row.probability >= _LEAST_PROBABILITY
        and row.links >= max(_LEAST_LINKS, _LEAST_SHARE_OF_TARGET * linked[row.target])
        and row.source[0].isalpha()
        and row.target[:1].isalpha()
    ]


def gap_rows(rows: Sequence[Row], own: Sequence[Row], language: str) -> list[Row]:
    """Return the rows for the source words of which the memory's `own` table says nothing.

    Where it has another form of the word, only forms of its translations of that are taken: a
    memory with `file` as `Datei` gets `Dateien` for `files`, and never `Akten`.
    """
    known = {row.source for row in own}
    wording: dict[str, list[str]] = {}
    for row in own:
        if row.target != NULL and row.probability >= _LEAST_PROBABILITY:
            for form in _forms(row.source, language):
                wording.setdefault(form, []).append(row.target.lower())
    found = []
    for key, group in groupby((r for r in rows if r.source not in known), lambda r: r.source):
        theirs = [word for form in _forms(key, language) for word in wording.get(form, ())]
        found += [
            row._replace(links=0)
            for row in group
            if not theirs or any(_is_a_form(row.target.lower(), word) for word in theirs)
        ]
    return found


def cited(
    rows: Sequence[Row], files: StageFiles, words: Classed, links: Iterator[Links], language: str
) -> Background:
    """Find for each row the shortest of the background's pairs that links its two words."""
    wanted, best = {(row.source, row.target) for row in rows}, dict[str, tuple[int, int]]()
    for n, (source, target, own) in enumerate(
        zip(words.sources, words.targets, links, strict=True)
    ):
        for pair in wanted.intersection([(source[i], target[j]) for i, j in own]):
            name, place = row_name(*pair), (len(source), n)
            best[name] = min(best.get(name, place), place)
    numbers = {n for _, n in best.values()}
    pairs = enumerate(islice(each_pair(files.pairs), len(words.sources)))
    examples = {n: stored.example for n, stored in pairs if n in numbers}
    inside = Counter(word for sentence in read_tokens(files.source) for word in sentence[1:])
    names, keys = sorted(best), sorted({row.source for row in rows})
    stem, proper = stemmer(language), [k for k in keys if inside[k] < inside[k.capitalize()]]
    return Background(
        Vocabulary(names),
        make_origins(examples[best[name][1]] for name in names),
        Vocabulary(sorted(set(map(stem, keys)).difference(map(stem, proper)))),
    )


def _forms(key: str, language: str) -> set[str]:
    """Two words are forms of one if they share any of these."""
    if not records.language(language).has_resources:
        return {stemmer(language)(key)}
    return {key, *base_forms(key, "NNS", language), *base_forms(key, "VB", language)}


def _is_a_form(word: str, other: str) -> bool:
    """A prefix may come and go too, as in `geteilt` beside `teilen`."""
    stem = min(word, other, key=len)
    stem = stem[: max(_SHORTEST_STEM, len(stem) - _LONGEST_ENDING + 1)]
    return stem in word and stem in other
