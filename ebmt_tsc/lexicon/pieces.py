"""Aligning words by the stems of their parts, so that a rare form shares a common one's links."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from ebmt_tsc.formats.links import Links
from ebmt_tsc.lexicon.aligner import align
from ebmt_tsc.lexicon.compounds import bound_heads, compound_parts, written_parts
from ebmt_tsc.lexicon.sentences import Packed
from ebmt_tsc.lexicon.stems import stemmer

Text = Sequence[Sequence[str]]
Pieces = Mapping[str, Sequence[str]]


def pieces_of(counts: Mapping[str, int], language: str) -> Pieces:
    """Return for each word of a text the stems of its parts: `Skriptdateien` has two."""
    stem, frequency = stemmer(language), Counter[str]()
    parts = {word: written_parts(word) for word in counts}
    for word, count in counts.items():
        for part in parts[word]:
            frequency[part.lower()] += count
    frequency += bound_heads([word for word in counts if word.istitle()], frequency.__getitem__)
    return {
        word: [
            stem(piece)
            for part in own
            for piece in compound_parts(part.lower(), frequency.__getitem__)
        ]
        for word, own in parts.items()
    }


def align_by_pieces(
    sources: Text,
    targets: Text,
    languages: tuple[str, str],
    jobs: int,
    scheduler: str | None = None,
) -> Iterator[Links]:
    """Yield the links of each pair: two words are linked if any of their pieces are.

    A piece that both languages have, such as a name, counts as a short pair of its own.
    """
    texts = Packed.of(sources), Packed.of(targets)
    ours, theirs = (
        pieces_of(text.counts(), language) for text, language in zip(texts, languages, strict=True)
    )
    same = Packed([p] for p in sorted({*chain(*ours.values())} & {*chain(*theirs.values())}))
    cut = texts[0].cut(ours.__getitem__), texts[1].cut(theirs.__getitem__)
    found = align(cut[0].followed_by(same), cut[1].followed_by(same), jobs, scheduler)
    for source, target, links in zip(*texts, found, strict=False):
        left, right = _owners(source, ours), _owners(target, theirs)
        yield sorted({(left[i], right[j]) for i, j in links})


def _owners(words: Sequence[str], pieces: Pieces) -> list[int]:
    return [n for n, word in enumerate(words) for _ in pieces[word]]
