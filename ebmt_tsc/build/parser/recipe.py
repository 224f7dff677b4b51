"""From a treebank to the three weight files of the compact parser."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import torch
from stanza.models.common.pretrain import Pretrain
from stanza.models.constituency.trainer import Trainer

from ebmt_tsc.build.parser.constituency import train_parser
from ebmt_tsc.build.parser.distillation import distilled
from ebmt_tsc.build.parser.tagger import train_tagger
from ebmt_tsc.build.parser.treebank import read_treebank
from ebmt_tsc.syntax.compact_parser import CompactParser
from ebmt_tsc.syntax.parser import COMPACT_FILES
from ebmt_tsc.text.lines import read_lines
from ebmt_tsc.text.tokenise import tokenise

_MAX_WORDS = 50
_SEED = 1


def train_compact_parser(
    treebank: Path, output: Path, epochs: int, text: Path | None = None
) -> None:
    """Train on `treebank`/train.trees, report on dev.trees, and write the weights to `output`.

    The parser is then distilled into a narrower one, with the English lines of `text` too.
    """
    lines = (tokenise(line, "en") for line in (read_lines(text) if text else ()))
    plain = [words for words in lines if 0 < len(words) <= _MAX_WORDS]
    train = read_treebank(treebank / "train.trees", _MAX_WORDS)
    dev = read_treebank(treebank / "dev.trees", 40)
    output.mkdir(parents=True, exist_ok=True)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(_SEED)
    tagger = train_tagger(train, dev, (epochs + 1) // 2, _SEED)
    parser = train_parser(train, dev, tagger, epochs, _SEED)
    tagger_file, *parser_files = (output / name for name in COMPACT_FILES)
    tagger.save(str(tagger_file))
    _save(parser, *parser_files)
    saved = CompactParser(tagger_file, *parser_files)
    student = distilled(parser, saved, train, plain, (3 * epochs + 6) // 7)
    del saved  # it maps the files
    _save(student, *parser_files)


def _save(parser: Any, network: Path, vectors: Path) -> None:
    Trainer(parser).save(str(network), save_optimizer=False)
    Pretrain(vocab=parser.emb_vocab, emb=parser.embedding.weight.detach()).save(str(vectors))
