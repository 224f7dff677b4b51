"""Stanza's tagger, run from its saved weights: a highway LSTM over words and their spellings."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, islice
from typing import Any

import numpy as np

from ebmt_tsc.syntax.layers import BiLstm, Linear
from ebmt_tsc.syntax.row_cache import Floats, RowCache
from ebmt_tsc.syntax.treebank_words import as_in_treebanks
from ebmt_tsc.syntax.vocabulary import Vocabulary

_PROJECTIONS_KEPT = 2048
_SPELLINGS_KEPT = 16384


class CompactTagger:
    """Made from the contents of `tagger.pt`. For one thread at a time."""

    def __init__(self, saved: Any) -> None:
        options, weights, names = saved["config"], saved["model"], saved["vocab"]
        if options["num_layers"] != 1 or options.get("bert_model") or options.get("charlm"):
            raise ValueError("the tagger is of another design")

        def linear(name: str) -> Linear:
            return Linear(weights[f"{name}.weight"], weights.get(f"{name}.bias"))

        self._words = Vocabulary(names["word"]["_unit2id"], weights["word_emb.weight"])
        self._letters = Vocabulary(names["char"]["_unit2id"], weights["charmodel.char_emb.weight"])
        self._letter_lstm = BiLstm(weights, "charmodel.charlstm.lstm")
        self._letter_gates = self._letter_lstm.project(self._letters.vectors.copy())
        self._attention, self._spelling = linear("charmodel.char_attn"), linear("trans_char")
        self._lstm = BiLstm(weights, "taggerlstm.lstm.0.lstm")
        self._gate, self._highway = linear("taggerlstm.gate.0"), linear("taggerlstm.highway.0")
        self._hidden, self._output = linear("upos_hid"), linear("upos_clf")
        self._tags = [str(names["upos"]["_id2unit"][n]) for n in range(self._output.outputs)]
        width = self._lstm.project.outputs + self._highway.outputs
        self._projections = RowCache(self._project, width, _PROJECTIONS_KEPT)
        self._spellings = RowCache(self._spell, self._spelling.outputs, _SPELLINGS_KEPT)

    def tag(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        """Return each word's tag."""
        tags = map(self._tags.__getitem__, self.scores(sentences).argmax(1).tolist())
        return [list(islice(tags, len(words))) for words in sentences]

    def scores(self, sentences: Sequence[Sequence[str]]) -> Floats:
        """Return a row of tag scores for each word of each sentence."""
        table, rows = self._projections.look_up([word for words in sentences for word in words])
        states = self._lstm(table, rows, list(map(len, sentences)))
        states += table[rows, self._lstm.project.outputs :]
        return self._output(np.maximum(self._hidden(states), 0))

    def _project(self, words: list[str]) -> Floats:
        """Return what does not depend on a word's neighbours: its gates, and then its highway."""
        words = list(map(as_in_treebanks, words))
        table, rows = self._spellings.look_up(words)
        inputs = np.concatenate([self._words.embed(map(str.lower, words)), table[rows]], axis=1)
        highway = _logistic(self._gate(inputs)) * np.tanh(self._highway(inputs))
        return np.concatenate([self._lstm.project(inputs), highway], axis=1)

    def _spell(self, words: list[str]) -> Floats:
        lengths = list(map(len, words))
        states = self._letter_lstm(self._letter_gates, self._letters.rows("".join(words)), lengths)
        states *= _logistic(self._attention(states))
        return self._spelling(np.add.reduceat(states, [0, *accumulate(lengths[:-1])]))


def _logistic(values: Floats) -> Floats:
    result: Floats = np.tanh(values * 0.5) * 0.5 + 0.5  # cannot overflow
    return result
