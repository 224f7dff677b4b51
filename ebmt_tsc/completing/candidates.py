"""Choosing the next word, from the drafts, the word table and the corpus."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ebmt_tsc.completing.corpus_words import CorpusWords
from ebmt_tsc.completing.pieces import Piece
from ebmt_tsc.completing.progress import Progress
from ebmt_tsc.text.tokenise import word_key

_LANGUAGE_MODEL = 0.5
_WORD_TABLE, _ALREADY_TRANSLATED, _CORPUS = 0.1, 0.1, 0.0005

Translations = Mapping[str, Mapping[int, float]]
"""For a target word's key, the probability that it translates each source position."""


class Candidate(NamedTuple):
    """A next word, and the number of the draft that it is from, if any."""

    piece: Piece
    draft: int | None


def ranked_candidates(
    progress: Sequence[Progress],
    table: Translations,
    corpus: CorpusWords,
    before: Sequence[str],
    begun: str,
) -> list[Candidate]:
    """Return the words whose keys start with `begun`, the likeliest after the keys `before` first.

    A word's score is the log of its summed weights, plus the language model's weighted score.
    """
    found: dict[str, Candidate] = {}
    weights: dict[str, float] = {}
    for candidate, weight in _weighted(progress, table, corpus, begun):
        key = candidate.piece.key
        found.setdefault(key, candidate)
        weights[key] = weights.get(key, 0.0) + weight
    fluency = corpus.log_probabilities(before, list(found))
    scores = {
        key: math.log(weights[key] + 1e-12) + _LANGUAGE_MODEL * own
        for key, own in zip(found, fluency, strict=True)
    }
    return [found[key] for key in sorted(found, key=lambda key: -scores[key])]


def _weighted(
    progress: Sequence[Progress], table: Translations, corpus: CorpusWords, begun: str
) -> Iterator[tuple[Candidate, float]]:
    ranking = sorted(range(len(progress)), key=lambda n: -progress[n].weight)
    for n in ranking:
        for piece, weight in progress[n].offers():
            if piece.key.startswith(begun):
                yield Candidate(piece, n), weight
    covered = progress[ranking[0]].covered()
    for key, sources in table.items():
        if key.startswith(begun):
            shares = {
                i: p * (_ALREADY_TRANSLATED if i in covered else 1) for i, p in sources.items()
            }
            source = max(shares, key=shares.__getitem__)
            piece = Piece(corpus.usual(key), key, sources=(source,))
            yield Candidate(piece, None), _WORD_TABLE * shares[source]
    for word in corpus.beginning_with(begun) if begun else ():
        yield Candidate(Piece(word, word_key(word)), None), _CORPUS
