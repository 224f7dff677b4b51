"""The language models of the chart search, with the store's target words in their terms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ebmt_tsc.formats.arpa import MARKERS, UNKNOWN
from ebmt_tsc.lexicon.vocabulary import Vocabulary
from ebmt_tsc.lm.table import NgramTable
from ebmt_tsc.spool.ragged import starts_of
from ebmt_tsc.store.arrays import Ints
from ebmt_tsc.text.scripts import units


@dataclass(frozen=True)
class Tables:
    """The main model, empty if it is the user's own, and a longer one over `scripts.units`."""

    words: NgramTable
    units: NgramTable


@dataclass(frozen=True)
class TargetModels:
    """For each target word, its id in the main model and its units' ids in the longer one."""

    tables: Tables
    word_id: Ints
    unit_start: Ints
    unit_ids: Ints


def make_target_models(tables: Tables, target_words: Vocabulary) -> TargetModels:
    """Where the main model has no table, its ids are the target words' own after the markers."""

    def ids(words: list[str], known: Vocabulary) -> Ints:
        numbers = np.array(list(map(known.get, words)), np.int32)
        return np.where(numbers < 0, np.int32(UNKNOWN), numbers + len(MARKERS))

    cut = list(map(units, target_words.words))
    return TargetModels(
        tables,
        ids(target_words.words, tables.words.words if tables.words.shape[0] else target_words),
        starts_of(list(map(len, cut))),
        ids([unit for word in cut for unit in word], tables.units.words),
    )
