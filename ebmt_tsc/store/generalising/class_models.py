"""Language models of the target's word classes, which see agreement between rare words too."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ebmt_tsc.formats.arpa import MARKERS, UNKNOWN
from ebmt_tsc.lexicon.sentences import Packed, Sentences
from ebmt_tsc.lm.kneser_ney import estimate
from ebmt_tsc.lm.table import NgramTable, make_table
from ebmt_tsc.store.arrays import Floats, Ints


@dataclass(frozen=True)
class ClassModel:
    """By target word, and last for a copied one: its class's id in `table`, and ln p(that class).

    A translation scores how much likelier its classes are in their order than by themselves.
    """

    table: NgramTable = field(default_factory=lambda: make_table(None))
    class_id: Ints = field(default_factory=lambda: np.zeros(0, np.int32))
    alone: Floats = field(default_factory=lambda: np.zeros(0, np.float32))


def make_class_model(text: Sentences, class_of: Sequence[object], order: int) -> ClassModel:
    """`class_of` has a class for each target word, and one more."""
    names = list(map(str, class_of))
    table = make_table(estimate(Packed(Packed.of_numbers(text, names)), order))
    numbers = np.array(list(map(table.words.get, names)), np.int32)
    ids = np.where(numbers < 0, np.int32(UNKNOWN), numbers + len(MARKERS))
    counts = np.bincount(ids[text.word], minlength=ids.max() + 1) + 0.5
    alone = np.log(counts / (counts.sum() + len(text.start)))
    return ClassModel(table, ids, alone[ids].astype(np.float32))
