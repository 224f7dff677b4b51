"""The dependencies of the target side, where the corpus came with its trees."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np

from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.spool import lists
from ebmt_tsc.spool.columns import (
    joined,
)
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.syntax.dependencies import dependents
from ebmt_tsc.syntax.tree import Tree


@dataclass(frozen=True)
class TargetTrees:
    """By target position; empty without trees. A governor counts from its own sentence's start."""

    governor: Ints
    relation: Ints
    relations: Vocabulary


def make_target_trees(trees: Iterable[Tree] = ()) -> TargetTrees:
    """Lay out the tree of every pair, or of none."""
    relations = Vocabulary()
    rows = (
        (word.head, relations.add(word.relation)) for tree in trees for word in dependents(tree)
    )
    batches = chain([[]], lists.batches(rows, 32 * lists.BATCH))
    governor, relation = joined(np.array(own, np.int32).reshape(-1, 2).T for own in batches)
    return TargetTrees(governor, relation, relations)
