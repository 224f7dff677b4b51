"""The forward pass of the compact tagger, in torch, for training.

The network and its weights are Stanza's. Its own pass packs sentences of unequal length, which on
a CPU is several times slower than running equally long ones together. A test holds the two equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, islice
from typing import Any

import torch
from stanza.models.common.vocab import UNK_ID
from torch import Tensor

_UNKNOWN_RATE = 0.15


def tag_sentences(model: Any, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
    """Return each word's tag. Fastest when the sentences are sorted by length."""
    best = tag_scores(model, sentences).argmax(1)
    tags = iter(model.vocab["upos"].unmap(best.tolist()))
    return [list(islice(tags, len(words))) for words in sentences]


def tag_scores(model: Any, sentences: Sequence[Sequence[str]]) -> Tensor:
    """Return a row of tag scores for each word of each sentence."""
    words = [word for sentence in sentences for word in sentence]
    ids = torch.tensor(model.vocab["word"].map(words))
    if model.training:
        ids.masked_fill_(torch.rand(len(ids)) < _UNKNOWN_RATE, UNK_ID)
    inputs = model.drop(torch.cat([model.word_emb(ids), _spelling_vectors(model, words)], dim=1))
    layer = model.taggerlstm
    shapes = [(len(list(alike)), length) for length, alike in groupby(sentences, key=len)]
    parts = inputs.split([count * length for count, length in shapes])
    states = [
        layer.lstm[0].lstm(part.unflatten(0, shape))[0].flatten(0, 1)
        for shape, part in zip(shapes, parts, strict=True)
    ]
    hidden = torch.cat(states) + layer.gate[0](inputs).sigmoid() * layer.highway[0](inputs).tanh()
    scores: Tensor = model.upos_clf(model.upos_hid(model.drop(hidden)).relu())
    return scores


def _spelling_vectors(model: Any, words: Sequence[str]) -> Tensor:
    spelling = model.charmodel
    distinct = sorted(dict.fromkeys(words), key=len)
    vectors = []
    for _, alike in groupby(distinct, key=len):
        letters = torch.tensor([model.vocab["char"].map(word) for word in alike])
        states, _ = spelling.charlstm.lstm(spelling.char_emb(letters))
        vectors.append((states * spelling.char_attn(states).sigmoid()).sum(1))
    rows = {word: row for row, word in enumerate(distinct)}
    table: Tensor = model.trans_char(torch.cat(vectors))
    return table.index_select(0, torch.tensor([rows[word] for word in words]))
