"""The NIST score (Doddington 2002), as mteval-v13a.pl computes it."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

_ORDER = 5
_BETA = math.log(2) / math.log(1.5) ** 2
"""Halves the score of an output that is two thirds of the references' length."""

Sentences = Sequence[Sequence[str]]


def nist(hypotheses: Sentences, references: Sequence[Sentences]) -> float:
    """Score tokenised `hypotheses` against one or more complete sets of `references`."""
    per_sentence = [list(map(_ngrams, group)) for group in zip(*references, strict=True)]
    pooled: Counter[tuple[str, ...]] = Counter()
    for group in per_sentence:
        for counts in group:
            pooled.update(counts)
    reference_words = sum(len(words) for sentences in references for words in sentences)
    information, proposed = [0.0] * _ORDER, [0] * _ORDER
    for words, group in zip(hypotheses, per_sentence, strict=True):
        for ngram, count in _ngrams(words).items():
            proposed[len(ngram) - 1] += count
            if matched := min(count, max(counts[ngram] for counts in group)):
                # The script takes the context "0" for no context, because Perl reads it as false.
                context = reference_words if ngram[:-1] in ((), ("0",)) else pooled[ngram[:-1]]
                information[len(ngram) - 1] += matched * math.log2(context / pooled[ngram])
    if not proposed[0] or not reference_words:
        return 0.0
    ratio = min(1.0, proposed[0] * len(references) / reference_words)
    score = sum(bits / max(count, 1) for bits, count in zip(information, proposed, strict=True))
    return score * math.exp(-_BETA * math.log(ratio) ** 2)


def _ngrams(words: Sequence[str]) -> Counter[tuple[str, ...]]:
    return Counter(
        tuple(words[start : start + n])
        for n in range(1, _ORDER + 1)
        for start in range(len(words) - n + 1)
    )
