"""Stanza's constituency parser, run from its saved weights with neither Stanza nor torch.

Tests hold its trees equal to Stanza's.
"""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ebmt_tsc.errors import EbmtError
from ebmt_tsc.syntax.checkpoints import read_checkpoint
from ebmt_tsc.syntax.compact_tagger import CompactTagger
from ebmt_tsc.syntax.layers import BiLstm, Linear
from ebmt_tsc.syntax.row_cache import Floats, RowCache
from ebmt_tsc.syntax.transitions import TransitionNetwork
from ebmt_tsc.syntax.tree import Tree, flat_tree
from ebmt_tsc.syntax.treebank_words import as_in_treebanks
from ebmt_tsc.syntax.vocabulary import Vocabulary

Sentences = Sequence[Sequence[str]]

_DESIGN = {
    "transition_scheme": "IN_ORDER",
    "constituency_composition": "MAX",
    "sentence_boundary_vectors": "EVERYTHING",
    "nonlinearity": "relu",
    "bert_model": None,
}
_START, _END = ("", "start"), ("", "end")
_PROJECTIONS_KEPT = 2048
_BATCH_WORDS = 1024
_BATCH_SENTENCES = 48


class Bracketer:
    """Made from the contents of `constituency.pt` and `vectors.pt`. For one thread at a time."""

    def __init__(self, saved: Any, vectors: Any) -> None:
        saved, weights = saved["params"], saved["params"]["model"]
        if any(saved["config"].get(option) != value for option, value in _DESIGN.items()):
            raise ValueError("the parser is of another design")
        self._lower = Vocabulary(vectors["vocab"]["_unit2id"], vectors["emb"])
        self._cased = _sorted_vocabulary(saved["words"], weights["delta_embedding.weight"])
        self._tags = _sorted_vocabulary(saved["tags"], weights["tag_embedding.weight"])
        self._bounds = {
            _START: weights["word_start_embedding"],
            _END: weights["word_end_embedding"],
        }
        layers = range(saved["config"]["num_lstm_layers"])
        self._first, *self._later = (BiLstm(weights, "word_lstm", layer) for layer in layers)
        self._to_constituent = Linear(
            weights["word_to_constituent.weight"], weights["word_to_constituent.bias"]
        )
        self._projections = RowCache(self._project, self._first.project.outputs, _PROJECTIONS_KEPT)
        opens = {
            f"OpenConstituent({(label,)})": (label, row)
            for row, (label,) in enumerate(saved["constituent_opens"])
        }
        if saved["transitions"][:2] != ["Shift", "CloseConstituent"]:
            raise ValueError("the parser has other transitions")
        categories, rows = zip(*[opens[name] for name in saved["transitions"][2:]], strict=True)
        self._network = TransitionNetwork(weights, categories, rows, saved["unary_limit"])

    def bracket(self, sentences: Sentences, tags: Sentences) -> list[Tree]:
        """Return the trees of tagged sentences, none of which is empty."""
        tagged = []
        for words, own in zip(sentences, tags, strict=True):
            tagged += [_START, *zip(words, own, strict=True), _END]
        lengths = [len(words) + 2 for words in sentences]
        states = self._first(*self._projections.look_up(tagged), lengths)
        for layer in self._later:
            states = layer(layer.project(states), range(len(states)), lengths)
        return self._network.parse(np.maximum(self._to_constituent(states), 0), sentences, tags)

    def _project(self, tagged: list[tuple[str, str]]) -> Floats:
        words = [word and as_in_treebanks(word) for word, _ in tagged]
        parts = (
            self._lower.embed([word.lower().replace(" ", "\xa0") for word in words]),
            self._cased.embed(words),
            self._tags.embed([tag for _, tag in tagged]),
        )
        inputs = np.concatenate(parts, axis=1)
        for bound, vector in self._bounds.items():
            if bound in tagged:
                inputs[[key == bound for key in tagged]] = vector
        return self._first.project(inputs)


class CompactParser:
    """The tagger and the parser in the files that `make parser` writes. Threads may share it."""

    def __init__(self, tagger: Path, constituency: Path, vectors: Path) -> None:
        self._lock = threading.Lock()
        try:
            self.tagger = CompactTagger(read_checkpoint(tagger))
            self.bracketer = Bracketer(read_checkpoint(constituency), read_checkpoint(vectors))
            self.parse([["Go"]])  # layers that do not fit each other fail here
        except Exception as error:
            cause = f"holds no usable parser ({error!r:.200}); `make parser` trains one"
            raise EbmtError.at(tagger.parent, None, cause) from None

    def parse(self, sentences: Sentences) -> list[Tree]:
        """Return a tree for each sentence, with the words exactly as given."""
        keys = list(map(tuple, sentences))
        trees: dict[Sequence[str], Tree] = {(): flat_tree([])}
        for batch in _batches(sorted(filter(None, dict.fromkeys(keys)), key=len)):
            with self._lock:
                found = self.bracketer.bracket(batch, self.tagger.tag(batch))
            trees.update(zip(batch, found, strict=True))
        return [trees[key] for key in keys]


def _sorted_vocabulary(strings: Sequence[str], vectors: Floats) -> Vocabulary:
    """The first two rows are for padding and for unknown strings."""
    return Vocabulary({string: n for n, string in enumerate(sorted(set(strings)), 2)}, vectors)


def _batches(sentences: Sentences) -> Iterator[Sentences]:
    """Cut the sentences into batches whose vectors stay near the processor."""
    start = words = 0
    for end, sentence in enumerate(sentences, 1):
        words += len(sentence)
        if words >= _BATCH_WORDS or end - start == _BATCH_SENTENCES or end == len(sentences):
            yield sentences[start:end]
            start, words = end, 0
