"""From a treebank to the three weight files of the compact parser."""

from __future__ import annotations

from pathlib import Path

import torch
from stanza.models.common.pretrain import Pretrain
from stanza.models.constituency.trainer import Trainer

from ebmt_tsc.build.parser.constituency import train_parser
from ebmt_tsc.build.parser.tagger import train_tagger
from ebmt_tsc.build.parser.treebank import read_treebank
from ebmt_tsc.syntax.parser import COMPACT_FILES

_MAX_WORDS = 50
_SEED = 1


def train_compact_parser(treebank: Path, output: Path, epochs: int) -> None:
    """Train on `treebank`/train.trees, report on dev.trees, and write the weights to `output`."""
    train = read_treebank(treebank / "train.trees", _MAX_WORDS)
    dev = read_treebank(treebank / "dev.trees", 40)
    output.mkdir(parents=True, exist_ok=True)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(_SEED)
    tagger = train_tagger(train, dev, (epochs + 1) // 2, _SEED)
    parser = train_parser(train, dev, tagger, epochs, _SEED)
    tagger_file, parser_file, vectors_file = (str(output / name) for name in COMPACT_FILES)
    tagger.save(tagger_file)
    Trainer(parser).save(parser_file, save_optimizer=False)
    Pretrain(vocab=parser.emb_vocab, emb=parser.embedding.weight.detach()).save(vectors_file)
