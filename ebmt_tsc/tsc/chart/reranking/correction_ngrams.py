"""A reward for the n-grams that a translation shares with the most similar corrections."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from ebmt_tsc.decoding.derivation import Guidance
from ebmt_tsc.syntax.tree import Tree
from ebmt_tsc.text.scripts import unit_ngrams


def scorer(tree: Tree, guidance: Guidance) -> Callable[[Sequence[str]], float] | None:
    """Return the feature, unless no correction resembles the sentence."""
    if not (rewards := guidance.wording):
        return None
    return lambda words: math.fsum([rewards[g] for g in unit_ngrams(words) if g in rewards])
