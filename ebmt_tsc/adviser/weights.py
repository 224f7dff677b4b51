"""The weights of the adviser's features. `python -m benchmarks.adviser` fits them on dev sets."""

from __future__ import annotations

from collections.abc import Mapping

WEIGHTS: Mapping[str, float] = {
    # Of each piece, during the search.
    "likelihood": 1.0,  # the model's log probability
    "pieces": 0.21,
    "surprise": 0.23,  # how unlikely the model finds a piece, times the drafts' share for it
    "surprise_sure": 0.22,
    "surprise_near": 0.23,
    "unigram": 0.38,  # the share of the drafts that have the piece
    "unigram_best": 0.12,  # whether the best draft has it
    "unigram_sure": 0.84,  # the share, times how sure the word table is
    "unigram_copied": -0.65,  # the share, for an unknown word
    "unigram_required": 1.56,  # the share, for a slot or a term
    "unigram_near": 1.0,  # the share, times the nearness of the match
    "unigram_stored": 1.52,  # that nearness, if the match's translation has the piece
    "ngram": 0.27,  # the same, for each run of two to four pieces that it ends
    "ngram_best": 0.03,
    "ngram_sure": 0.02,
    "ngram_copied": -0.28,
    "ngram_required": 0.38,
    "ngram_near": 0.4,
    "ngram_stored": 0.51,
    # Of a whole translation.
    "ours": -0.2,  # it is the engine's best, unchanged
    "ours_near": 0.75,
    "words": 0.05,
    "shortfall": -0.14,  # characters fewer than the engine's best has
    "fluency": 0.24,  # by the memory's language model
    "advised_words": -0.15,  # words that no example supports
    "glossed": 0.87,  # content words of which a known translation shows
    "unlinked": -0.44,  # content words that nothing translates
    "untranslated": -1.17,  # warnings of that kind
    "negation": -4.0,
}
