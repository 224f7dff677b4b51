"""Training Stanza's part-of-speech tagger on Penn tags."""

from __future__ import annotations

import logging
import random
from collections.abc import Sequence
from itertools import chain
from typing import Any

import torch
from stanza.models import tagger as stanza_tagger
from stanza.models.common.doc import Document
from stanza.models.pos.data import Dataset
from stanza.models.pos.trainer import Trainer
from torch import Tensor

from ebmt_tsc.build.parser.schedule import Groups, Schedule
from ebmt_tsc.build.parser.tagger_scores import tag_scores, tag_sentences
from ebmt_tsc.build.parser.treebank import groups_by_length, vary, with_tags
from ebmt_tsc.evaluation.brackets import score_parses
from ebmt_tsc.parallel.shards import shards_of
from ebmt_tsc.syntax.tree import Tree

_log = logging.getLogger(__name__)
_OPTIONS = (
    "--lang en --shorthand en_compact --no_pretrain --share_hid --num_layers 1 --hidden_dim 128 "
    "--word_emb_dim 64 --word_cutoff 2 --char_emb_dim 32 --char_hidden_dim 64 --char_bidirectional "
    "--transformed_dim 64 --deep_biaff_hidden_dim 128 --dropout 0.25 --cpu"
)


def new_tagger(trees: Sequence[Tree]) -> Any:
    """Return an untrained Stanza tagger for the characters, words and tags of `trees`."""
    options = stanza_tagger.parse_args(_OPTIONS.split())
    sentences = [
        [
            {"id": n, "text": leaf.headword, "upos": leaf.category, "xpos": leaf.category}
            for n, leaf in enumerate(tree.leaves(), 1)
        ]
        for tree in trees
    ]
    vocabulary = Dataset.init_vocab([Document(sentences)], options)
    vocabulary["xpos"] = vocabulary["upos"]
    tagger = Trainer(args=options, vocab=vocabulary, device="cpu")
    torch.nn.init.normal_(tagger.model.word_emb.weight, std=0.1)
    return tagger


def train_tagger(train: Sequence[Tree], dev: Sequence[Tree], epochs: int, seed: int) -> Any:
    """Return a Stanza tagger that gives the Penn tag as both its UPOS and its XPOS."""
    rng = random.Random(seed)
    tagger = new_tagger(train)
    schedule = Schedule(tagger.model, 0.005, epochs)
    for epoch in range(epochs):
        groups = groups_by_length([vary(tree, rng) for tree in train], rng)
        schedule.run_epoch(groups, lambda batch: _scores_and_gold(tagger.model, batch))
        accuracy = score_parses(dev, retag(tagger, dev, noisy=False)).tags
        _log.info("tagger, epoch %d of %d: %.2f%% on dev", epoch + 1, epochs, accuracy)
    tagger.model.tag_clf["xpos"].load_state_dict(tagger.model.upos_clf.state_dict())
    return tagger


def retag(tagger: Any, trees: Sequence[Tree], *, noisy: bool) -> list[Tree]:
    """Return the trees with the tagger's tags.

    With `noisy`, dropout stays on, so that the tagger errs on its own training sentences about as
    it will on new ones, and the parser learns how far to trust it.
    """
    tagger.model.train(noisy)
    retagged = {}
    with torch.no_grad():
        for groups in shards_of(groups_by_length(trees, random.Random(0)), 16):
            batch = [tree for group in groups for tree in group]
            tags = chain(*tag_sentences(tagger.model, [tree.words() for tree in batch]))
            retagged.update({id(tree): with_tags(tree, tags) for tree in batch})
    return [retagged[id(tree)] for tree in trees]


def _scores_and_gold(model: Any, groups: Groups) -> tuple[Tensor, Tensor]:
    trees = [tree for group in groups for tree in group]
    gold = model.vocab["upos"].map([leaf.category for tree in trees for leaf in tree.leaves()])
    return tag_scores(model, [tree.words() for tree in trees]), torch.tensor(gold)
