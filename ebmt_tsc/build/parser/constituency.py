"""Training Stanza's in-order constituency parser."""

from __future__ import annotations

import logging
import random
from collections import Counter
from collections.abc import Sequence
from typing import Any

import torch
from stanza.models import constituency_parser
from stanza.models.common.pretrain import Pretrain, PretrainedWordVocab
from stanza.models.constituency.lstm_model import LSTMModel
from stanza.models.constituency.parse_transitions import CloseConstituent, OpenConstituent, Shift

from ebmt_tsc.build.parser.schedule import Schedule
from ebmt_tsc.build.parser.tagger import retag
from ebmt_tsc.build.parser.teacher_forcing import transition_scores
from ebmt_tsc.build.parser.treebank import groups_by_length, vary
from ebmt_tsc.evaluation.brackets import score_parses
from ebmt_tsc.syntax.stanza_models import parse_tagged
from ebmt_tsc.syntax.tree import ROOT, Tree

_log = logging.getLogger(__name__)
_OPTIONS = (
    "--lang en --shorthand en_compact --retag_method xpos --no_multistage --optim adamw --cpu "
    "--hidden_size 128 --num_lstm_layers 2 --delta_embedding_dim 16 --tag_embedding_dim 32 "
    "--transition_embedding_dim 16 --transition_hidden_size 32 --output_layer_sizes 192 "
    "--word_dropout 0.2 --predict_dropout 0.1 --lstm_input_dropout 0.1 --lstm_forget_init 1"
)
_VECTOR_SIZE = 64
_UNARY_LIMIT = 5
_UNKNOWN_RATE = 0.05
_RETAGGINGS = 4
_DEV_SAMPLE = 600


def new_parser(trees: Sequence[Tree], other_options: str = "") -> Any:
    """Return an untrained network for the words, tags and categories of `trees`.

    Stanza's "pretrained" vectors are here the lower-cased words' and are trained with the rest.
    """
    nodes = [node for tree in trees for node in tree.nodes()]
    categories = sorted({node.category for node in nodes if node.children})
    leaves = [node for node in nodes if not node.children]
    lower = Counter(leaf.headword.lower() for leaf in leaves)
    cased = Counter(leaf.headword for leaf in leaves)
    vocabulary = PretrainedWordVocab(sorted(w for w, n in lower.items() if n > 1), lower=True)
    model = LSTMModel(
        pt=Pretrain(vocab=vocabulary, emb=0.1 * torch.randn(len(vocabulary), _VECTOR_SIZE)),
        forward_charlm=None,
        backward_charlm=None,
        bert_model=None,
        bert_tokenizer=None,
        force_bert_saved=False,
        peft_name=None,
        transitions=[Shift(), CloseConstituent(), *map(OpenConstituent, categories)],
        constituents=categories,
        tags={leaf.category for leaf in leaves},
        words=[word for word, count in cased.items() if count > 9],
        rare_words=[],
        root_labels=(ROOT,),
        constituent_opens=[(category,) for category in categories],
        unary_limit=_UNARY_LIMIT,
        args=constituency_parser.parse_args(f"{_OPTIONS} {other_options}".split()),
    )
    model.embedding.weight.requires_grad = True
    return model


def train_parser(
    train: Sequence[Tree], dev: Sequence[Tree], tagger: Any, epochs: int, seed: int
) -> Any:
    """Return a network trained on gold brackets over the tagger's own tags."""
    rng = random.Random(seed)
    model = new_parser(train)
    schedule = Schedule(model, 0.004, epochs)
    versions = [
        retag(tagger, [vary(tree, rng) for tree in train], noisy=True) for _ in range(_RETAGGINGS)
    ]
    dev = rng.sample(dev, min(len(dev), _DEV_SAMPLE))
    tagged = [tree.tagged() for tree in retag(tagger, dev, noisy=False)]
    for epoch in range(epochs):
        groups = groups_by_length(versions[epoch % _RETAGGINGS], rng)
        schedule.run_epoch(groups, lambda batch: transition_scores(model, batch, _UNKNOWN_RATE))
        f1 = score_parses(dev, parse_tagged(model, tagged)).f1
        _log.info("parser, epoch %d of %d: F1 %.2f on a sample of dev", epoch + 1, epochs, f1)
    return model
