"""Teaching a narrower, faster parser to answer as a trained one does (Hinton et al. 2015)."""

from __future__ import annotations

import logging
import random
from collections.abc import Iterator, Sequence
from typing import Any

import torch
from torch import Tensor

from ebmt_tsc.build.parser.constituency import new_parser
from ebmt_tsc.build.parser.schedule import Groups, Schedule
from ebmt_tsc.build.parser.teacher_forcing import transition_scores
from ebmt_tsc.build.parser.treebank import groups_by_length, vary, with_tags
from ebmt_tsc.parallel.shards import shards_of
from ebmt_tsc.syntax.compact_parser import CompactParser, Sentences
from ebmt_tsc.syntax.tree import Tree

_log = logging.getLogger(__name__)
_NARROWER = (
    "--hidden_size 80 --output_layer_sizes 128 "
    "--word_dropout 0.1 --predict_dropout 0.03 --lstm_input_dropout 0.03"
)
_TEACHERS_SHARE = 0.6
"""Of each target; the rest goes to the tree's own transition."""
_RETAGGED_SHARE, _UNKNOWN_RATE = 0.7, 0.04
_PLAIN_SENTENCES_AN_EPOCH = 6000


def distilled(
    teacher: Any, saved: CompactParser, train: Sequence[Tree], text: Sentences, epochs: int
) -> Any:
    """Return a student of `teacher`, which is also `saved` with its tagger.

    It learns from the gold trees, and from the teacher's trees of some plain `text`.
    """
    rng, student = random.Random(1), new_parser(train, _NARROWER)
    _copy_first_units(teacher.eval(), student)

    def scores(batch: Groups) -> tuple[Tensor, Tensor]:
        with torch.no_grad():
            theirs, gold = transition_scores(teacher, batch)
        targets = theirs.softmax(1) * _TEACHERS_SHARE
        targets[range(len(gold)), gold] += 1 - _TEACHERS_SHARE
        return transition_scores(student, batch, _UNKNOWN_RATE)[0], targets

    schedule = Schedule(student, 0.004, epochs)
    for epoch in range(epochs):
        trees = list(_mostly_retagged([vary(tree, rng) for tree in train], saved, rng))
        trees += saved.parse(rng.sample(text, min(len(text), _PLAIN_SENTENCES_AN_EPOCH)))
        schedule.run_epoch(groups_by_length(trees, rng), scores)
        _log.info("narrower parser, epoch %d of %d", epoch + 1, epochs)
    return student


def _mostly_retagged(
    trees: Sequence[Tree], saved: CompactParser, rng: random.Random
) -> Iterator[Tree]:
    for batch in shards_of(trees, 64):
        for tree, tags in zip(batch, saved.tagger.tag([t.words() for t in batch]), strict=True):
            yield with_tags(tree, iter(tags)) if rng.random() < _RETAGGED_SHARE else tree


def _copy_first_units(teacher: Any, student: Any) -> None:
    """Start the student from the first units of each of the teacher's layers and gates."""
    wide, narrow = teacher.hidden_size, student.hidden_size
    history = teacher.transition_hidden_size

    def kept(old: int, new: int) -> list[int]:
        if old == 2 * wide + history:  # the next word, the transitions so far, and the stack
            return [*range(narrow), *range(wide, wide + history + narrow)]
        if old % wide or old == new:
            return list(range(new))
        return [start + n for start in range(0, old, wide) for n in range(narrow)]

    theirs = teacher.state_dict()
    for name, own in student.state_dict().items():
        weights = theirs[name]
        for axis, size in enumerate(own.shape):
            weights = weights.index_select(axis, torch.tensor(kept(weights.shape[axis], size)))
        own.copy_(weights)
