"""All the reranking features. A new one is a module in this package, and a line here.

The module's `scorer(tree, guidance)` returns a function from a translation's words to the feature's
value, or None if the feature says nothing about this sentence.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from importlib import import_module

from ebmt_tsc.decoding.derivation import Guidance
from ebmt_tsc.syntax.tree import Tree

Scorer = Callable[[Sequence[str]], float]

_WEIGHTS = {
    "correction_ngrams": 1.0,
}
"""By module. `ebmt-tsc tune` does not change them."""
_FEATURES = [(import_module(f"{__package__}.{name}").scorer, w) for name, w in _WEIGHTS.items()]


def weighted_scorers(tree: Tree, guidance: Guidance) -> list[tuple[float, Scorer]]:
    """Return the features that apply to a sentence, each after its weight."""
    return [(weight, scorer) for make, weight in _FEATURES if (scorer := make(tree, guidance))]
