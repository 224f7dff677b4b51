"""The weights of the adviser's features. `python -m benchmarks.adviser` fits them on dev sets."""

from __future__ import annotations

from collections.abc import Mapping

WEIGHTS: Mapping[str, float] = {
    # Of each piece, during the search.
    "likelihood": 1.0,  # the model's log probability
    "pieces": 0.23,
    "surprise": 0.18,  # how unlikely the model finds a piece, times the drafts' share for it
    "surprise_sure": 0.25,
    "unigram": 0.27,  # the share of the drafts that have the piece
    "unigram_best": 0.07,  # whether the best draft has it
    "unigram_sure": 0.67,  # the share, times how sure the word table is
    "unigram_copied": -0.92,  # the share, for an unknown word
    "unigram_required": 1.56,  # the share, for a slot, a name or a term
    "unigram_near": 1.0,  # the share, times the nearness of the match
    "unigram_stored": 1.23,  # that nearness, if the match's translation has the piece
    "ngram": 0.17,  # the same, for each run of two to four pieces that it ends
    "ngram_best": 0.01,
    "ngram_sure": -0.08,
    "ngram_copied": -0.51,
    "ngram_required": 0.1,
    "ngram_near": 0.32,
    "ngram_stored": 0.45,
    # Of each word, during the search.
    "words": 0.28,
    "fluency": 0.25,  # by the memory's language model
    "unseen": 0.1,  # words that neither the memory nor the source has
    "left": -0.45,  # words of the source that the memory's translations do not have
    "glossed": 1.12,  # content words of which a known translation shows
    "settled": 3.0,  # those that the memory nearly always translates so
    "cognate": 0.44,  # unknown ones of which the stem shows
    "drafted": 0.25,  # others of which the best draft's translation shows
    "listed": 0.8,  # the word table's probability of the very word
    "repeated": -1.17,  # long words that come again, and more often than in the best draft
    "spare_marks": -10.0,  # slots and marks beyond those of the source and the best draft
    # Of a whole translation.
    "ours": 0.59,  # it is the engine's best, unchanged
    "ours_near": 1.8,
    "ours_close": 2.0,  # that, if the whole line has a match of 70% or more
    "shortfall": -0.2,  # characters fewer than the engine's best has
    "advised_words": 0.0,  # words that no example supports
    "unlinked": -0.45,  # content words that nothing translates
    "unattended": -0.35,  # content words to which the model hardly attended
    "omission": -0.9,  # warnings of that kind
    "untranslated": -1.33,
    "negation": -4.0,
}
